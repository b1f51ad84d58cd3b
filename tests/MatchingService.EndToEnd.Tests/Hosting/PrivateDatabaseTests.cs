using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MatchingService.EndToEnd.Tests.Hosting;

public sealed partial class PrivateDatabaseTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("matching data ").FullName;

    private string PidFile => Path.Combine(folder, "postgres", "postmaster.pid");

    [Fact]
    public async Task The_private_database_keeps_its_data_through_stops_and_kills_and_logs_keep_no_secret()
    {
        string key;
        await using (var first = await Serve())
        {
            await Wait.Until(() => Task.FromResult(first.Output.Contains("Admin key")));
            key = AdminKey().Match(first.Output).Value;
            using var api = new ApiClient(first.Url, key);
            await api.Put("/donors/donor-kept", new { latitude = 12.345678, longitude = 98.765432 }).Ok();
            await api.Put("/donors/donor-refused", """{"latitude": 12.345678, "longitude": "98.765432"}""");
            await api.MatchToday();

            Assert.Equal(0, await first.Stop());
            Assert.False(File.Exists(PidFile));
            Assert.DoesNotContain("terminating connection", first.Log);
            Assert.All([key, "12.345678", "98.765432", "donor-kept", "donor-refused"], secret =>
                Assert.DoesNotContain(secret, first.Log)
            );
            var events = first
                .Log.Split('\n')
                .Where(line => line.Length > 0)
                .Skip(1)
                .Select(line => JsonNode.Parse(line))
                .ToList();
            Assert.Equal(
                [201, 400],
                events.Where(one => one.Text("Route") == "/donors/{id}").Select(one => one.Count("StatusCode"))
            );
        }

        // Killed alone, the service leaves its database running, and the next one takes it over.
        await using (var killed = await Serve())
        {
            Assert.DoesNotContain("Admin key", killed.Output);
            await killed.Kill();
        }

        await using (var killedWithDatabase = await Serve())
        {
            await killedWithDatabase.Kill();
            KillDatabase();
        }

        await using var last = await Serve();
        using var client = new ApiClient(last.Url, key);
        Assert.Equal(12.345678, (await client.Get("/donors/donor-kept").Ok()).Number("latitude"));

        var dead = KillDatabase();
        await Wait.Until(async () =>
            DatabaseProcess() != dead && (await client.Get("/donors/donor-kept")).Status == HttpStatusCode.OK
        );
        await ManageKeys(last);
        Assert.Equal(0, await last.Stop());
        Assert.DoesNotContain("Admin key", last.Output);
        Assert.False(File.Exists(PidFile));
    }

    [Fact]
    public async Task SIGTERM_before_the_service_listens_leaves_no_server_behind()
    {
        async Task StopOnce(Func<bool> hasReached, params string[] command)
        {
            await using var starting = new ServiceProcess([.. command, "--data-dir", folder]);
            await Wait.Until(() => Task.FromResult(hasReached()));

            Assert.NotEqual(0, await starting.Stop());
            Assert.DoesNotContain(folder, await Tool.Run("ps", "-A", "-ww", "-o", "args="));
            Assert.False(File.Exists(PidFile));
        }

        await StopOnce(
            () => File.Exists(Path.Combine(folder, "postgres.new", "PG_VERSION")),
            "serve",
            "--urls",
            "http://127.0.0.1:0"
        );
        await StopOnce(() => File.Exists(PidFile), "migrate");
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    // The commands share the database of the running service, and leave it running.
    private async Task ManageKeys(ServiceProcess service)
    {
        async Task<string> Keys(int exitCode, params string[] arguments)
        {
            await using var command = new ServiceProcess(["keys", .. arguments, "--data-dir", folder]);
            Assert.True(await command.Exit() == exitCode, command.Log);
            return command.Output.Trim();
        }

        var secret = await Keys(0, "create", "--role", "viewer", "--name", "wall display");
        using var viewer = new ApiClient(service.Url, secret);
        await viewer.Get("/metrics/fairness").Ok();
        var listed = await Keys(0, "list");
        Assert.DoesNotContain(secret, listed);
        await Keys(
            0,
            "revoke",
            listed.Split('\n').Single(line => line.EndsWith("wall display", StringComparison.Ordinal)).Split(' ')[0]
        );
        Assert.Equal(HttpStatusCode.Unauthorized, (await viewer.Get("/metrics/fairness")).Status);
        await Keys(2, "create", "--role", "owner");
    }

    private Task<ServiceProcess> Serve() => ServiceProcess.Serve(["--data-dir", folder], ("Matching__AdminKey", null));

    // A starting server deletes the old file before it writes its own.
    private int DatabaseProcess()
    {
        try
        {
            return int.Parse(File.ReadLines(PidFile).FirstOrDefault("0"), CultureInfo.InvariantCulture);
        }
        catch (FileNotFoundException)
        {
            return 0;
        }
    }

    private int KillDatabase()
    {
        using var database = Process.GetProcessById(DatabaseProcess());
        database.Kill();
        return database.Id;
    }

    [GeneratedRegex(@"mk_\S+")]
    private static partial Regex AdminKey();
}
