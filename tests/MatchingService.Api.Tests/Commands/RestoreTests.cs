using System.CommandLine;
using System.Net;
using MatchingService.Api.Commands;
using MatchingService.Api.Host;

namespace MatchingService.Api.Tests.Commands;

public class RestoreTests
{
    [Fact]
    public async Task A_restored_database_sends_nothing_until_it_knows_what_followed_its_backup()
    {
        var database = await BackupTakenMidMorning();
        await using var service = await TestService.On(database, new Launch { Sandbox = true });
        var api = service.Api;
        await api.Post("/notifications/claim", new { }).Refused(HttpStatusCode.ServiceUnavailable, "matching restore");
        await api.Get("/notifications").Refused(HttpStatusCode.ServiceUnavailable, "held");
        await api.Get("/notifications/export").Refused(HttpStatusCode.ServiceUnavailable, "held");
        await api.Post("/match/today").Refused(HttpStatusCode.ServiceUnavailable, "held");

        // The second row is today in Tokyo. The third failed, and the last donor joined after the backup.
        var sent =
            $"donorId,Sent At,status\nsent-today,{Town.Date(0)},sent\n7,{Town.Date(-1)}T16:00:00Z,sent\n"
            + $"failed,{Town.Date(0)},failed\njoined,{Town.Date(0)},sent\n";
        const string OptOuts = "Donor ID\nOUT-TODAY\nout-tomorrow\njoined-and-left\n";
        var bad = await Restore(database, exitCode: 2, $"{sent}unsent,soon,sent\n", OptOuts);
        Assert.Contains("still held", bad.Log);
        Assert.Contains("must not have", (await Restore(database, exitCode: 2, sent, "id,optedIn\nunsent,yes\n")).Log);
        await api.Post("/notifications/claim", new { }).Refused(HttpStatusCode.ServiceUnavailable, "held");

        Assert.Contains("3 notifications and 3 opt-outs", (await Restore(database, exitCode: 0, sent, OptOuts)).Output);

        var claimed = (await api.Post("/notifications/claim", new { }).Ok()).Items();
        Assert.Equal(["unsent"], claimed.Select(one => one.Text("donorId")));
        await api.AddDonor("joined", firstDay: 1);
        await api.AddDonor("joined-and-left", firstDay: 1);
        Assert.Equal(Town.Date(0), (await api.Get("/donors/007").Ok()).Text("lastNotifiedOn"));
        Assert.Equal(["failed"], (await service.Play(1)).DonorIds);
        Assert.Equal(
            [("restore/opt-outs", "command"), ("restore/sent", "command")],
            (await api.List("/audit?action=import"))
                .Select(entry => (entry.Text("target"), entry.Text("by")))
                .Distinct()
                .Order()
        );
    }

    [Fact]
    public async Task A_restore_under_a_running_service_holds_it_and_suspends_each_stored_key_until_it_is_confirmed()
    {
        var database = await TestPostgres.NewDatabase();
        await using var service = await TestService.On(database, new Launch { Sandbox = true, Role = ProcessRole.Api });
        var api = service.Api;
        var (leaked, kept) = (await NewKey("pipeline"), await NewKey("viewer"));
        using var thief = new ApiClient(service.Url, leaked.Secret);
        using var prometheus = new ApiClient(service.Url, kept.Secret);
        var dump = Path.GetTempFileName();
        await Tool.Run("pg_dump", "--format=custom", $"--file={dump}", TestPostgres.UriOf(database));
        await api.Delete($"/keys/{leaked.Id}").Ok();

        await Tool.Run(
            "pg_restore",
            "--clean",
            "--single-transaction",
            $"--dbname={TestPostgres.UriOf(database)}",
            dump
        );
        File.Delete(dump);

        await thief.Get("/donors").Refused(HttpStatusCode.Unauthorized, "suspended");
        await thief.Get("/metrics").Refused(HttpStatusCode.Unauthorized, "suspended");
        await api.Post("/notifications/claim", new { }).Refused(HttpStatusCode.ServiceUnavailable, "matching restore");
        Assert.Equal("matching_sending_held 1\nmatching_keys_suspended 2\n", (await prometheus.Get("/metrics")).Text);
        Assert.Contains("dump", (await api.List("/audit?action=sending.hold")).Single()["after"].Text("cause"));

        // A hold that is on suspends nothing again.
        Assert.Equal("active", (await api.Post($"/keys/{kept.Id}/confirm").Ok()).Text("status"));
        Assert.Contains("Suspended keys: 1.", await Command(database, "restore"));
        Assert.Contains("matching_sending_held{} 1", (await prometheus.Get("/metrics")).Text);
        await Restore(database, exitCode: 0, "donorId,date\n", "donorId\n");
        await api.Post("/notifications/claim", new { }).Ok();
        await thief.Get("/donors").Refused(HttpStatusCode.Unauthorized);

        // A later planned move releases the keys that it suspended, and not the one that nobody confirmed.
        await Command(database, "restore");
        await prometheus.Get("/regions").Refused(HttpStatusCode.Unauthorized);
        await api.Get("/notifications").Refused(HttpStatusCode.ServiceUnavailable);
        await Command(database, "restore", "--nothing-lost");
        await prometheus.Get("/regions").Ok();
        await api.Get("/notifications").Ok();
        Assert.Contains("suspended pipeline", await Command(database, "keys", "list"));
        await Command(database, "keys", "confirm", leaked.Id);
        await thief.Get("/donors").Ok();

        async Task<(string Id, string Secret)> NewKey(string role)
        {
            var key = await api.Post("/keys", new { role }).Ok();
            return (key.Text("id"), key.Text("key"));
        }
    }

    private static async Task<string> Command(string database, params string[] arguments)
    {
        var launch = new Launch
        {
            Overrides = new Dictionary<string, string> { ["ConnectionStrings:Matching"] = database },
        };
        using var text = new StringWriter();
        var parsed = new RootCommand { KeysCommand.Create(launch), RestoreCommand.Create(launch) }.Parse(arguments);
        Assert.Equal(0, await parsed.InvokeAsync(new() { Output = text, EnableDefaultExceptionHandler = false }));
        return text.ToString();
    }

    /// <summary>A real dump, taken after the day's run and before any ack, restored into a new database.</summary>
    private static async Task<string> BackupTakenMidMorning()
    {
        await using var original = await TestService.Sandbox();
        await original.Api.Put("/regions/default", new { timeZone = "Asia/Tokyo" }).Ok();
        await original.Api.AddRecipient("bank");
        foreach (var id in new[] { "sent-today", "out-today", "unsent" })
        {
            await original.Api.AddDonor(id);
        }

        foreach (var id in new[] { "007", "failed", "out-tomorrow" })
        {
            await original.Api.AddDonor(id, firstDay: 1);
        }

        await original.Play(0);
        var restored = await TestPostgres.NewDatabase(empty: true);
        await Tool.Bash(
            """pg_dump --format=custom "$1" | pg_restore --no-owner --exit-on-error --dbname="$2" """,
            TestPostgres.UriOf(original.ConnectionString),
            TestPostgres.UriOf(restored)
        );
        return restored;
    }

    private static async Task<Printed> Restore(string database, int exitCode, string sent = null, string optOuts = null)
    {
        var folder = Directory.CreateTempSubdirectory("matching-restore-").FullName;
        var sentFile = Path.Combine(folder, "sent.csv");
        var optOutFile = Path.Combine(folder, "opt-outs.csv");
        await File.WriteAllTextAsync(sentFile, sent);
        await File.WriteAllTextAsync(optOutFile, optOuts);
        string[] files = sent is null ? [] : ["--sent", sentFile, "--opt-outs", optOutFile];

        await using var command = new ServiceProcess(["restore", .. files], ("ConnectionStrings__Matching", database));
        var actual = await command.Exit();
        Directory.Delete(folder, recursive: true);
        Assert.True(actual == exitCode, command.Log);
        return new Printed(command.Output, command.Log);
    }

    private sealed record Printed(string Output, string Log);
}
