using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Features.Bookings;
using MatchingService.Engine.Imports;
using MatchingService.Storage;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace MatchingService.Api.Tests.Engine.Imports;

public class UrgentWorkTests(SharedSandbox sandbox) : IClassFixture<SharedSandbox>
{
    private const string Ages = "id,age\n@leaves,30\n@stays,30\n@late,30";

    private TestService Service => sandbox.Service;

    private ApiClient Api => sandbox.Api;

    [Theory]
    [InlineData("/donors/import", Ages, 0)]
    [InlineData("/feedback/import?action=donation", "donorId,date\n@leaves,#-200\n@late,#-200", 2)]
    [InlineData(
        "/bookings/import",
        "id,donorId,site,date,status\n@1,@leaves,@near,#-9,noShow\n@2,@late,@near,#-9,noShow",
        2
    )]
    [InlineData("/availability/import", "recipientId,date,slots\n@near,#0,50", 1)]
    public async Task An_opt_out_and_an_appeal_pass_an_import_that_holds_their_rows(
        string path,
        string file,
        int created
    )
    {
        var town = await Open();
        var audited = await Audited("import");
        string[] claimed;
        Task<Answer> import;
        await using (var gate = await MergeGate.Close(Service.ConnectionString))
        {
            import = town.Import(path, file);
            await gate.Reached();

            Assert.False((bool)(await OptOut(town["leaves"]).Ok())["optedIn"]);
            Assert.Equal(1, (await Appeal(town, "urgent").Ok()).Count("notified"));

            await gate.Reached();
            claimed = await Claim(town);
        }

        Assert.Equal(created, (await import.Ok()).Count("created"));
        Assert.Equal([town["late"], town["stays"]], claimed.Concat(await Claim(town)).Order());
        Assert.Equal(audited + 1, await Audited("import"));
        Assert.Equal(["cancelled"], await Statuses(town["leaves"]));
    }

    [Fact]
    public async Task They_pass_the_writes_that_queue_behind_it_too()
    {
        var town = await Open();
        Task queued;
        await using (var gate = await MergeGate.Close(Service.ConnectionString))
        {
            var import = town.Import("/donors/import", Ages).Ok();
            await gate.Reached();
            var pool = Service.Services.GetRequiredService<Database>().Pools.Budget.Writes;
            var writes = Enumerable
                .Range(0, 2 * pool)
                .Select(_ => Api.Put($"/donors/{town["stays"]}", new { age = 40 }).Ok());
            queued = Task.WhenAll(writes.Append(import));
            await UntilWaiting(pool);

            await OptOut(town["leaves"]).Ok();
            await Appeal(town, "urgent").Ok();
        }

        await queued;
    }

    [Fact]
    public async Task An_import_gives_way_only_to_what_it_holds_up_and_only_so_often()
    {
        var (town, other) = (await Open(), await Open());
        var free = Enumerable
            .Range(0, ImportTransaction.MostRestarts)
            .Select(at => town[$"d{at}"])
            .Prepend(town["late"])
            .ToList();
        await Task.WhenAll(free.Skip(1).Select(id => Api.AddDonor(id, region: town.Region)));
        Task<Answer> import,
            last;
        await using (var gate = await MergeGate.Close(Service.ConnectionString))
        {
            import = town.Import("/donors/import", string.Join('\n', free.Select(id => $"{id},30").Prepend("id,age")));
            await gate.Reached();
            Assert.Equal(1, (await Appeal(other, "elsewhere").Ok()).Count("notified"));
            for (var round = 0; round < ImportTransaction.MostRestarts; round++)
            {
                await Appeal(town, $"a{round}").Ok();
                await gate.Reached();
            }

            last = Appeal(town, "last");
            await Service.UntilOneWaitsFor(AdvisoryLock.Urgent);
            await OptOut(town["leaves"]).Ok();
        }

        await Task.WhenAll(import.Ok(), last.Ok());
    }

    [Fact]
    public async Task Nothing_is_handed_out_for_an_opt_out_that_waits_for_a_lock()
    {
        var town = await BookingTown.With(sandbox, "leaves", "stays", "booked");
        await town.Book("1", "booked", day: 1).Ok();
        await town.Play(0);
        await Api.AddDonor(town["late"], region: town.Region);
        var followUps = $"/follow-ups?region={town.Region}";
        Assert.Single(await Api.List(followUps));
        Task optOuts;
        await using (var holder = new NpgsqlConnection(Service.ConnectionString + ";Pooling=false"))
        {
            await TestPostgres.Query<int>(
                holder,
                $"BEGIN; SELECT 1 FROM donors WHERE region_id = '{town.Region}' FOR UPDATE"
            );
            optOuts = Task.WhenAll(OptOut(town["leaves"]).Ok(), OptOut(town["booked"]).Ok(), OptOut(town["late"]).Ok());
            await UntilWaiting(3);

            Assert.Equal([town["stays"]], Donors(await Api.List($"/notifications?region={town.Region}")));
            Assert.Equal([town["stays"]], Donors(await Api.List($"/notifications?region={town.Region}&status=chosen")));
            Assert.Equal([town["stays"]], await Claim(town));
            Assert.Empty(await Api.List(followUps));
            Assert.Empty(await Claim(town, "follow-ups"));
            Assert.Equal("optedOut", await town.Bar("late"));
            Assert.Single(await Api.List($"/donors?region={town.Region}"), donor => (bool)donor["optedIn"]);
        }

        await optOuts;
        Assert.Equal(["cancelled"], await Statuses(town["leaves"]));
    }

    [Fact]
    public async Task A_pending_opt_out_reaches_the_imports_new_donors_and_keeps_its_place_among_other_changes()
    {
        var town = await BookingTown.With(sandbox, "back", "erased");
        var audited = await Audited("donor.opt-out");
        Task<Answer> import;
        await using (var gate = await MergeGate.Close(Service.ConnectionString))
        {
            import = town.Import($"/donors/import?region={town.Region}", "id,lat,lon\n@new,20,75\n@alike,20,75");
            await gate.Reached();

            foreach (var id in new[] { "new", "new", "ALIKE" })
            {
                Assert.Equal(HttpStatusCode.Accepted, (await OptOut(town[id])).Status);
            }

            await Task.WhenAll(OptOut(town["back"]).Ok(), OptOut(town["erased"]).Ok());
            await Api.Post($"/donors/{town["back"]}/opt-in").Ok();
            await Api.Delete($"/donors/{town["erased"]}").Ok();
            Assert.Equal([town["ALIKE"], town["new"]], await Pending());
        }

        await import.Ok();
        await Api.AddDonor(town["erased"], region: town.Region);
        Assert.Empty(await Pending());
        Assert.Equal(audited + 4, await Audited("donor.opt-out"));
        Assert.Equal(
            [town["back"]],
            await Service.Query<string>($"SELECT id FROM donors WHERE region_id = '{town.Region}' AND NOT opted_out")
        );
    }

    private static string[] Donors(List<JsonNode> items) => [.. items.Select(item => item.Text("donorId")).Order()];

    /// <summary>A town where "leaves" and "stays" have unsent notifications, and only "late" is free for an appeal.</summary>
    private async Task<BookingTown> Open()
    {
        var town = await BookingTown.With(sandbox, "leaves", "stays");
        await town.Play(0);
        await Api.AddDonor(town["late"], region: town.Region);
        return town;
    }

    private Task<Answer> OptOut(string id) => Api.Post($"/donors/{id}/opt-out");

    private Task<Answer> Appeal(BookingTown town, string id) =>
        Api.Put(
            $"/appeals/{town[id]}",
            new
            {
                recipientId = town["near"],
                actions = 1,
                maxNotifications = 1,
            }
        );

    private async Task<string[]> Claim(BookingTown town, string what = "notifications") =>
        Donors((await Api.Post($"/{what}/claim", new { region = town.Region }).Ok()).Items());

    private Task<List<string>> Statuses(string donor) =>
        Service.Query<string>($"SELECT status FROM notifications WHERE donor_id = '{donor}'");

    private Task<List<string>> Pending() =>
        Service.Query<string>("SELECT DISTINCT donor_id FROM pending_opt_outs ORDER BY 1");

    private async Task<long> Audited(string action) =>
        (await Service.Query<long>($"SELECT count(*) FROM audit WHERE action = '{action}'"))[0];

    private Task UntilWaiting(int sessions) =>
        Wait.Until(async () =>
            (
                await Service.Query<long>(
                    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
                )
            )[0] >= sessions
        );
}
