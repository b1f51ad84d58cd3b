using System.Text.Json.Nodes;
using MatchingService.Engine.Snapshot;
using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Tests.Engine.Runs.Need;

[Collection(typeof(HospitalTowns))]
public class BookedSlotTests(SharedSandbox sandbox)
{
    [Fact]
    public async Task A_camp_that_donors_have_booked_is_full_whatever_the_show_rate()
    {
        var drive = await DriveTown.Open(sandbox, slots: 20, driveDay: 9, donors: 700, new { showRate = 0.5 });
        var first = await drive.Send(0);
        await drive.Book(first.Take(25).Select(one => one.Text("donorId")));

        var need = await drive.Need();
        Assert.Equal((25, "full"), (need.Count("booked"), need.Text("outlook")));
        var next = await drive.Town.Play(1);
        Assert.Empty(next.Notifications);
        Assert.True(next.Run["skipped"].Count("full") > 0);
        Assert.Contains("bookings and notifications", (string)Assert.Single(next.Run.Items("warnings")));
        Assert.Empty(await drive.Town.Ask("urgent", new { visitDate = Town.Date(9) }));
        var candidates = await sandbox.Api.Get($"/donors/{drive.Town.Id("d1")}/candidates").Ok();
        Assert.True((bool)Assert.Single(candidates.Items())["full"]);
    }

    [Fact]
    public async Task A_kept_response_sees_a_site_s_own_bookings_at_once_and_ends_with_an_import_or_a_run()
    {
        var drive = await DriveTown.Open(sandbox, slots: 20, driveDay: 9, donors: 20);
        await drive.Town.SetDay(0);
        await drive.BookByPhone(2, "bank");
        var (responses, date) = (new RecentResponses(fewestReportsKept: 2), TestService.Start.AddDays(9));
        await using var db = sandbox.Service.NewContext();
        var region = await db.Regions.SingleAsync(one => one.Id == drive.Town.Region);
        var scope = new FillScope(region, TestService.Start, date, [drive.Town.Hospital]);
        Task<RegionFills> Read() => responses.FillsAsync(db, scope, default);
        var first = await Read();

        var booking = new
        {
            donorId = drive.Town.Id("caller9"),
            recipientId = drive.Town.Hospital,
            date,
            status = "booked",
        };
        await sandbox.Api.Put($"/bookings/{drive.Town.Id("own")}", booking).Ok();
        var kept = await Read();
        await drive.BookByPhone(1, "bank");
        var afterImport = await Read();
        await drive.Send(0);

        Assert.Same(first.Response, kept.Response);
        Assert.Equal(1, kept.Of(drive.Town.Hospital, date).Bookings);
        Assert.Equal(4, afterImport.Reports);
        Assert.NotSame(afterImport.Response, (await Read()).Response);
    }

    [Fact]
    public async Task A_week_of_silence_while_other_sites_are_booked_leaves_a_date_short_and_more_are_asked()
    {
        var heard = await DriveTown.Open(sandbox, slots: 10, driveDay: 12, donors: 1_400);
        var unheard = await DriveTown.Open(sandbox, slots: 10, driveDay: 12, donors: 1_400);
        for (var day = 0; day < 7; day++)
        {
            await heard.Send(day);
            await unheard.Send(day);
            await heard.BookByPhone(3, "bank", day + 2);
        }

        var (silent, believed) = (await heard.Need(), await unheard.Need());
        Assert.Equal(("short", "full"), (silent.Text("outlook"), believed.Text("outlook")));
        Assert.InRange(silent.Number("expected"), 0, 3);
        Assert.InRange(believed.Number("expected"), 10, 10.2);
        Assert.NotEmpty(await heard.Send(7));
        Assert.Empty(await unheard.Send(7));
        Assert.Equal(
            ["bookings", "none"],
            [(await heard.Report())["learnt"].Text("feed"), (await unheard.Report())["learnt"].Text("feed")]
        );
    }

    [Fact]
    public async Task Keen_donors_raise_the_ratio_within_a_day_and_the_preview_and_the_database_agree_with_the_run()
    {
        var drive = await DriveTown.Open(sandbox, slots: 30, driveDay: 4, donors: 4_000);
        var first = await drive.Send(0);
        Assert.InRange(NeedTown.Filled(first, 1), 10, 10.2);
        await drive.Book(first.Take(10).Select(one => one.Text("donorId")));
        await drive.Town.SetDay(1);
        Assert.InRange((await drive.Report())["learnt"].Number("ratio"), 1.5, 3.5);

        await drive.Town.SetDay(4);
        await drive.BookByPhone(5);
        var preview = await sandbox.Api.Post($"/match/today?region={drive.Town.Region}&dryRun=true").Ok();
        var last = await drive.Town.Play(4);

        Assert.Equal(last.DonorIds, preview["notifications"].Items().Select(one => one.Text("donorId")));
        Assert.All(last.Notifications, one => Assert.Equal("chosen", one.Text("status")));
        Assert.NotEmpty(last.Notifications);
        Assert.InRange((await drive.Need()).Number("filled"), 15, 30.3);
    }

    [Fact]
    public async Task Unsent_invitations_to_a_date_that_bookings_have_filled_are_cancelled()
    {
        var drive = await DriveTown.Open(sandbox, slots: 3, driveDay: 5, donors: 200);
        var chosen = (await drive.Town.Play(0)).Notifications;
        await drive.BookByPhone(2);
        Assert.Equal(chosen.Count, (await Listed(drive, "chosen")).Count);

        await drive.BookByPhone(1);

        Assert.Empty(await drive.Town.Claim());
        Assert.Equal(chosen.Count, (await Listed(drive, "cancelled")).Count);
    }

    [Theory]
    [InlineData(2, 1, 1.1)]
    [InlineData(3, 0, 0)]
    public async Task Bookings_that_arrive_during_a_run_take_their_slots_from_it(int booked, double least, double most)
    {
        var drive = await DriveTown.Open(sandbox, slots: 3, driveDay: 5, donors: 1_000);
        await using (var gate = await CommitGate.Close(sandbox.Service))
        {
            await sandbox.Api.Post($"/match/today?region={drive.Town.Region}&wait=0").Ok();
            await gate.Holds(runs: 1);
            await sandbox.Service.Execute(
                $"""
                INSERT INTO bookings (id, is_appointment, region_id, donor_id, recipient_id, date, status, booked_on)
                SELECT donor, false, '{drive.Town.Region}', donor, '{drive.Town.Hospital}', '{Town.Date(
                    5
                )}', 'booked', '{Town.Date(0)}'
                FROM generate_series(1, {booked}) AS n, concat('{drive.Town.Id("caller")}', n) AS donor
                """
            );
        }

        await sandbox.Api.MatchToday($"region={drive.Town.Region}");
        Assert.InRange(NeedTown.Filled(await Listed(drive, "chosen"), 1), least, most);
    }

    [Fact]
    public async Task Actions_that_are_no_visits_leave_the_prediction_and_logged_donations_rescale_it()
    {
        var drive = await DriveTown.Open(sandbox, slots: 3, driveDay: 2, donors: 1_000);
        var sent = await drive.Send(0);
        Task Report(string action) =>
            sandbox
                .Api.Post("/feedback", sent.Take(12).Select(one => new { notificationId = one.Text("id"), action }))
                .Ok();

        await Report("share");
        await drive.Town.SetDay(2);
        Assert.Equal(NeedTown.Filled(sent, 1), (await drive.Need()).Number("expected"), 6);

        await Report("donation");
        var learnt = (await drive.Report())["learnt"];
        Assert.Equal("visits", learnt.Text("feed"));
        Assert.InRange(learnt.Number("ratio"), 2, 4);
    }

    [Fact]
    public async Task The_show_rate_is_learnt_until_an_operator_sets_it_and_sending_it_back_sets_nothing()
    {
        var drive = await DriveTown.Open(sandbox, slots: 20, driveDay: 5, donors: 2);
        var path = $"/regions/{drive.Town.Region}";
        async Task<(double, double?)> Rates(object change = null)
        {
            var region = await (change is null ? sandbox.Api.Get(path) : sandbox.Api.Put(path, change)).Ok();
            return (region.Number("showRate"), (double?)region["learntShowRate"]);
        }

        var before = await sandbox.Api.Get(path);
        Assert.Equal((1, 1), await Rates());
        await drive.BookByPhone(11, "bank", day: -1, "donated");
        await drive.BookByPhone(5, "bank", day: -1, "noShow");
        await drive.BookByPhone(8);

        Assert.Equal((0.75, 0.75), await Rates(before.Json));
        Assert.Equal((0.75, 0.75), await Rates(new { showRate = 0.75, k = 8 }));
        var need = await drive.Need();
        Assert.Equal((8, 6, 8), (need.Count("booked"), need.Number("expected"), need.Number("filled")));

        Assert.Equal((1, null), await Rates(new { showRate = 1 }));
        Assert.Equal((1, null), await Rates((await sandbox.Api.Get(path)).Json));
        Assert.Equal(0.75, (await drive.Report())["learnt"].Number("showRate"));
        Assert.Equal((0.75, 0.75), await Rates(new JsonObject { ["showRate"] = null }));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(100)]
    public async Task A_bank_that_reopens_after_a_week_has_its_invitations_spread_over_the_dates_on_offer(int? slots)
    {
        const int EachDay = 60;
        var town = await HospitalTown.Open(sandbox, new { k = 7, visitDays = 7 }, new { slots });
        var rows = Enumerable
            .Range(0, 7 * EachDay)
            .Select(n => $"{town.Id($"d{n}")},18.5,{Town.Longitude},{Town.Date(n % 7)}\n");
        await town
            .Api.Post(
                $"/donors/import?region={town.Region}",
                new StringContent("id,lat,lon,firstDay\n" + string.Concat(rows))
            )
            .Ok();
        var closed = new
        {
            date = Town.Date(0),
            until = Town.Date(5),
            available = false,
        };
        await town.Api.Put($"/recipients/{town.Hospital}/availability", new[] { closed }).Ok();

        var sent = new List<JsonNode>();
        for (var day = 0; day < 6; day++)
        {
            sent.AddRange((await town.Play(day)).Notifications);
        }

        await town.SetDay(6);
        var foretold = await town.Api.Get($"/donors/{town.Id("d6")}/candidates").Ok();
        sent.AddRange((await town.Play(6)).Notifications);

        Assert.Equal(7 * EachDay, sent.Count);
        Assert.All(sent.CountBy(one => one.Text("visitDate")), date => Assert.InRange(date.Value, 1, 1.5 * EachDay));
        Assert.Equal(
            sent.Single(one => one.Text("donorId") == town.Id("d6")).Text("visitDate"),
            foretold.Items()[0].Text("visitDate")
        );
    }

    [Fact]
    public async Task Proportional_fairness_does_not_hold_back_a_drive_and_its_report_agrees()
    {
        var settings = new
        {
            k = 3,
            periodDays = 3,
            visitDays = 3,
            policy = new { name = "priced" },
        };
        var drive = await DriveTown.Open(sandbox, slots: 500, driveDay: 2, donors: 1_500, settings);
        await drive.Town.PutRecipient("hospital", km: 5);
        await drive.Town.PutRecipient("north", km: 14.5);
        await drive.Town.PutRecipient("south", km: -4.5);
        for (var day = 0; day < 3; day++)
        {
            await drive.Send(day);
        }

        var report = await sandbox.Api.Get($"/metrics/fairness?region={drive.Town.Region}").Ok();
        double Share(string site) =>
            report.Items("recipients").Single(one => one.Text("id") == drive.Town.Id(site)).Number("normalized");

        Assert.True(Share("hospital") > 1.5 * Math.Max(Share("north"), Share("south")), report.ToString());
        Assert.Equal(3, report["assessed"].Count("recipients"));

        // The plan aims at 0.8, and each of the banks' few notifications moves that by some hundredths.
        double[] banks = [Share("north"), Share("south")];
        Assert.Equal(banks.Min() / banks.Max(), report["assessed"].Number("proportionality"), 1e-6);
        Assert.InRange(report["assessed"].Number("proportionality"), 0.7, 1);
        Assert.InRange(report.Number("proportionality"), 0, 0.6);
    }

    [Fact]
    public async Task Slots_that_other_channels_take_are_owed_to_nobody()
    {
        var drive = await DriveTown.Open(
            sandbox,
            slots: 12,
            driveDay: 0,
            donors: 3_000,
            new { policy = new { name = "rand" } }
        );
        await drive.BookByPhone(10);
        var sent = await drive.Send(0);

        var report = await sandbox.Api.Get($"/metrics/fairness?region={drive.Town.Region}").Ok();
        var site = report.Items("recipients").Single(one => one.Text("id") == drive.Town.Hospital);
        Assert.Equal("full", site.Text("standing"));
        Assert.InRange(site.Number("normalized"), 0.95, 1.05);
        Assert.InRange(NeedTown.Filled(sent, 1), 2, 8);
    }

    private Task<List<JsonNode>> Listed(DriveTown drive, string status) =>
        sandbox.Api.List($"/notifications?region={drive.Town.Region}&status={status}");
}
