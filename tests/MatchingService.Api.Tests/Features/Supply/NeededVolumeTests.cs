using System.Text.Json.Nodes;
using static MatchingService.Api.Tests.Features.Supply.NeededTown;

namespace MatchingService.Api.Tests.Features.Supply;

public class NeededVolumeTests(SharedSandbox shared) : IClassFixture<SharedSandbox>
{
    private ApiClient Api => shared.Api;

    [Theory]
    [InlineData("priced", "fixed")]
    [InlineData("priced", "flexible")]
    [InlineData("usual", "fixed")]
    [InlineData("adaptmatch", "fixed")]
    public async Task Only_the_short_group_is_asked_beyond_its_turn_and_the_preview_names_the_same_donors(
        string policy,
        string timing
    )
    {
        var town = await Open(Api, $$"""{"policy": {"name": "{{policy}}"}, "timing": "{{timing}}"}""");
        await town.AddDonors(140, "O-");
        await town.AddDonors(140, "A+");
        await town.Stock(oNegative: 15);

        var preview = await town.Match("dryRun=true");
        var before = await Reason(town.Id("140A+"));
        var day = await town.Match();

        Assert.Equal(30, day.DonorIds.Count(id => id.EndsWith("O-", StringComparison.Ordinal)));
        Assert.Equal(preview.DonorIds, day.DonorIds);
        Assert.Equal((30, 250), (day.Run.Count("notified"), day.Run["skipped"].Count("notNeeded")));
        Assert.Equal((30, "pace"), (NeedOf(day, "O-").Count("asked"), NeedOf(day, "O-").Text("limit")));
        Assert.Equal((0, null), (NeedOf(day, "A+").Number("wanted"), NeedOf(day, "A+").Text("limit")));
        Assert.Equal(
            ["notNeeded", "notNeeded", "notifiedRecently"],
            [before, await Reason(town.Id("140A+")), await Reason(day.DonorIds[0])]
        );
        Assert.Equal(timing, (await Api.Get($"/regions/{town.Region}").Ok()).Text("timing"));
    }

    [Fact]
    public async Task The_preview_says_what_would_be_saved_before_it_is_turned_on()
    {
        var town = await Open(Api, """{"volume": "all"}""");
        await town.AddDonors(280, "A+");
        await town.Stock(oNegative: 200);

        var preview = await town.Match("dryRun=true");
        var day = await town.Match();
        var afterRun = await town.Match("dryRun=true");

        Assert.Equal(
            (20, 0, 20),
            (preview.Run.Count("notified"), preview.Run["need"].Count("asked"), preview.Run["need"].Count("saved"))
        );
        Assert.Null(day.Run["need"]);
        Assert.Equal((Town.Date(1), 20), (afterRun.Run["need"].Text("date"), afterRun.Run["need"].Count("saved")));
    }

    [Theory]
    [InlineData(-8, 20, "no group has fresh stock and flows")]
    [InlineData(0, 10, "no fresh stock and flows of A+,")]
    public async Task Without_fresh_data_a_group_is_asked_as_under_all_with_a_warning(
        int reportedOn,
        int notified,
        string warning
    )
    {
        var town = await Open(Api);
        await town.AddDonors(140, "O-");
        await town.AddDonors(140, "A+");
        await town.Import("stock", $"date,bloodType,units\n{Town.Date(reportedOn)},O-,200");

        var day = await town.Match();

        Assert.Equal(notified, day.Run.Count("notified"));
        Assert.Contains(day.Run.Items("warnings"), text => ((string)text).Contains(warning, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_drive_is_filled_when_no_group_is_short()
    {
        var town = await Open(Api);
        await town.AddRecipient("drive", km: 2, kind: "event");
        await Api.Put(
                $"/recipients/{town.Id("drive")}/availability",
                new[]
                {
                    new
                    {
                        date = Town.Date(0),
                        available = true,
                        slots = 3,
                    },
                }
            )
            .Ok();
        await town.AddDonors(280, "A+");
        await town.Stock(oNegative: 200);

        var day = await town.Match();

        Assert.All(day.Notifications, one => Assert.Equal(town.Id("drive"), one.Text("recipientId")));
        Assert.InRange(day.Notifications.Sum(one => one.Number("weight")), 2.7, 3.1);
        Assert.Equal(day.Run.Count("notified"), day.Run["need"].Count("forDrives"));
    }

    [Theory]
    [InlineData("""{"dailyLimit": 7}""", null, "dailyLimit")]
    [InlineData("{}", 1, "full")]
    public async Task The_daily_limit_and_slots_still_hold(string settings, int? slots, string reason)
    {
        var town = await Open(Api, settings);
        await Api.Put($"/recipients/{town.Id("bank")}", new { slots }).Ok();
        await town.AddDonors(280, "O-");
        await town.Stock(oNegative: 15);

        var day = await town.Match();

        Assert.Equal(60, day.Run.Count("notified") + day.Run["skipped"].Count(reason));
        Assert.True(
            slots is null
                ? day.Run.Count("notified") == 7
                : day.Notifications.Sum(one => one.Number("weight")) is > 0.9 and < 1.1
        );
    }

    [Fact]
    public async Task A_donor_who_is_asked_for_red_cells_is_not_sent_to_give_platelets()
    {
        var town = await Open(Api, """{"policy": {"name": "max"}}""");
        await town.AddRecipient("platelets", km: 10, product: "platelets");
        await town.AddDonors(140, "O-", km: 10);
        await town.Import("flows", SupplyTest.Daily(28, "bloodType,product,issued,collected", "O-,platelets,10,14"));
        await town.Import("stock", "bloodType,product,units\nO-,,15\nO-,platelets,50");

        var day = await town.Match();

        Assert.Equal(Enumerable.Repeat(town.Id("bank"), 30), day.Notifications.Select(one => one.Text("recipientId")));
    }

    [Fact]
    public async Task A_site_is_owed_its_share_of_all_due_donors_even_where_none_of_them_is_needed()
    {
        var town = await Open(Api, """{"policy": {"name": "max"}}""");
        await town.AddRecipient("far", km: 100);
        await town.AddDonors(140, "O-");
        await town.AddDonors(140, "A+", km: 101);
        await town.Stock(oNegative: 15);
        await town.Match();

        var sites = (await Api.Get($"/metrics/fairness?region={town.Region}").Ok()).Items("recipients");

        JsonNode Site(string name) => sites.Find(site => site.Text("id") == town.Id(name));
        Assert.Equal((0, "assessed"), (Site("far").Number("normalized"), Site("far").Text("standing")));
        Assert.Equal(2, Site("bank").Number("normalized"), tolerance: 0.01);
    }

    [Fact]
    public async Task A_gap_is_asked_for_once_and_a_lasting_shortage_leaves_donors_for_an_appeal()
    {
        // So small a sample has each day read one turn first, as in a large region.
        await using var service = await TestService.Sandbox(("Matching:PlanSampleDonors", "100"));
        var (gap, shortage) = (await Open(service.Api), await Open(service.Api));
        await gap.AddDonors(2_800, "A+");
        await gap.Stock(oNegative: 200, aPositive: 50);
        await shortage.AddDonors(131, "O-");
        var days = new List<Day>();
        for (var day = 0; day < 5; day++)
        {
            await service.Api.SetDay(TestService.Start.AddDays(day));
            await shortage.Stock(oNegative: 15);
            await shortage.Match();
            days.Add(await gap.Match());
        }

        var appeal = await service
            .Api.Put(
                "/appeals/trauma",
                new
                {
                    recipientId = shortage.Id("bank"),
                    actions = 8,
                    bloodTypes = (string[])["O-"],
                }
            )
            .Ok();

        Assert.Equal(43, appeal.Count("notified"));
        var (first, last) = (NeedOf(days[0], "A+"), NeedOf(days[^1], "A+"));
        var asked = days[..^1].Sum(day => NeedOf(day, "A+").Number("expected"));
        Assert.Equal(first.Number("units") + asked, last.Number("units") + last.Number("onTheWay"), tolerance: 0.1);
        Assert.True(last.Number("wanted") < 0.9 * first.Number("wanted"));
        Assert.All(days, day => Assert.True(day.Run["skipped"].Count("notDue") > 2_000));
    }

    private async Task<string> Reason(string donor) =>
        (await Api.Get($"/donors/{Uri.EscapeDataString(donor)}/candidates").Ok()).Text("reason");
}
