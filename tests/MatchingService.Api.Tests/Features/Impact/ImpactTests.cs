using System.Text.Json.Nodes;
using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Tests.Features.Impact;

public sealed class ImpactTests(HeldOutTown town) : IClassFixture<HeldOutTown>, IAsyncLifetime
{
    private const string BookingHeader = "id,donorId,recipientId,date,status";

    private static readonly List<string> Held = HeldOutTown.Side("steady", heldOut: true);
    private static readonly List<string> Invited = HeldOutTown.Side("steady", heldOut: false);

    public async ValueTask InitializeAsync() => await town.ForgetDonations();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task The_extra_donations_are_what_the_invited_gave_beyond_the_rate_of_the_held_out()
    {
        await town.Give(Held, daily: 10);
        await town.Give(Invited, daily: 25);

        var report = await town.Impact("steady");

        var extra = 300 - (120.0 * Invited.Count / Held.Count);
        Assert.Equal(
            ("more", Town.Date(0), Town.Date(11)),
            (report.Text("outcome"), report.Text("from"), report.Text("to"))
        );
        Assert.Equal((Held.Count, 120), (report["heldOut"].Count("donors"), report["heldOut"].Count("donations")));
        Assert.Equal((Invited.Count, 300), (report["invited"].Count("donors"), report["invited"].Count("donations")));
        Assert.Equal(extra, report["extraDonations"].Number("estimate"), 1e-6);
        Assert.InRange(report["extraDonations"].Number("high") - report["extraDonations"].Number("low"), 60, 100);
        var cancelled = await town.Api.List("/notifications?region=steady&status=cancelled");
        Assert.Equal(Invited.Count - cancelled.Count, report.Count("messages"));
        Assert.Equal(1000 * extra / report.Count("messages"), report.Number("extraPerThousandMessages"), 1e-6);
        Assert.Equal(0.25 * report.Count("messages") / extra, report.Number("costPerExtraDonation"), 1e-6);
    }

    [Fact]
    public async Task An_unclear_effect_has_only_a_least_cost()
    {
        await town.Give(Held, daily: 10);
        await town.Give(Invited, daily: 11);

        var report = await town.Impact("steady");

        Assert.Equal("unclear", report.Text("outcome"));
        Assert.Null(report["costPerExtraDonation"] ?? report["costPerExtraDonationHigh"]);
        Assert.True(report.Number("costPerExtraDonationLow") > 0);
    }

    [Fact]
    public async Task A_donation_counts_once_whatever_reports_it()
    {
        await town.Give(Held, daily: 1);
        await town.Import("donors", "id,lastDonatedOn", [$"{Held[3]},{Town.Date(3)}", $"{Held[50]},{Town.Date(1)}"]);
        await town.Import("donors", "id,lastDonatedOn", [$"{Held[50]},{Town.Date(9)}"]);
        await town.Import("feedback", "donorId,date,action,product", [$"{Held[4]},{Town.Date(4)},donation,plasma"]);
        await town.Import("bookings", BookingHeader, [Booking(Held[5], day: 5), Booking(Held[60], day: 2)]);

        Assert.Equal(15, (await town.Impact("steady"))["heldOut"].Count("donations"));
    }

    [Fact]
    public async Task Bookings_alone_are_a_log_of_donations()
    {
        await town.Import("bookings", BookingHeader, Held.Take(120).Select((donor, at) => Booking(donor, at / 10)));

        Assert.Equal("fewer", (await town.Impact("steady")).Text("outcome"));
    }

    [Fact]
    public async Task A_feed_of_only_what_followed_a_message_gives_no_verdict()
    {
        await town.Give(Invited, daily: 25);

        AssertNoVerdict(await town.Impact("steady"), "Report every donation");
    }

    [Fact]
    public async Task A_gap_in_the_log_gives_no_verdict_until_it_is_filled()
    {
        await town.Give(Held, daily: 10, to: 2);
        await town.Give(Held, daily: 10, from: 8);
        AssertNoVerdict(await town.Impact("steady"), $"missing from {Town.Date(3)} to {Town.Date(7)}");

        await town.Give(Held, daily: 10, from: 3, to: 7);
        Assert.Equal("fewer", (await town.Impact("steady")).Text("outcome"));
    }

    [Fact]
    public async Task Days_whose_log_is_late_are_left_out_and_give_no_verdict_if_they_are_asked_for()
    {
        await town.Give(Held, daily: 20, to: 6);
        await town.Give(Invited, daily: 20, to: 6);

        var report = await town.Impact("steady");

        Assert.Equal(("unclear", Town.Date(6)), (report.Text("outcome"), report.Text("to")));
        Assert.Contains(Town.Date(7), (string)Assert.Single(report.Items("warnings")));
        AssertNoVerdict(
            await town.Impact("steady", $"to={Town.Date(10)}"),
            $"from {Town.Date(7)} on are still arriving"
        );
    }

    [Fact]
    public async Task Only_donors_who_kept_their_side_are_compared_and_a_day_without_a_holdout_gives_no_verdict()
    {
        var (held, invited) = (HeldOutTown.Side("changed", true, 0.2), HeldOutTown.Side("changed", false));
        await town.Give(held, daily: 5);

        var report = await town.Impact("changed");

        Assert.Equal(Town.Date(2), report.Text("from"));
        Assert.Equal(
            (held.Count, invited.Count),
            (report["heldOut"].Count("donors"), report["invited"].Count("donors"))
        );
        Assert.Equal(1_200 - held.Count - invited.Count, report.Count("changedSide"));
        Assert.Equal(0, (await town.Impact("changed", $"from={Town.Date(6)}")).Count("changedSide"));
        AssertNoVerdict(await town.Impact("changed", $"from={Town.Date(0)}"), $"held out on {Town.Date(1)}");
    }

    [Fact]
    public async Task No_holdout_no_invitations_and_removed_donations_each_give_no_verdict()
    {
        await town.Give(Held, daily: 10);
        AssertNoVerdict(await town.Impact("default"), "holdoutShare");
        AssertNoVerdict(await town.Impact("steady", $"from={Town.Date(20)}"), "no invitation");

        await town.Import("feedback", "donorId,date,action", [$"{Held[0]},{Town.Date(-500)},donation"]);
        await town.Service.RunRetention();

        AssertNoVerdict(await town.Impact("steady", $"from={Town.Date(-400)}"), "retention");
        Assert.NotNull((await town.Impact("steady"))["extraDonations"]);
    }

    [Fact]
    public async Task Arms_are_compared_on_all_donations_and_every_figure_outlives_erasure_and_moves()
    {
        await using var db = town.Service.NewContext();
        var experiment = await db.Experiments.SingleAsync();
        var invited = HeldOutTown.Side("arms", heldOut: false);
        var (a, b) = (
            invited.FindAll(id => experiment.ArmOf(id) == 0),
            invited.FindAll(id => experiment.ArmOf(id) == 1)
        );
        await town.Give(a, daily: 4);
        await town.Give(b, daily: 20);
        await town.Give(HeldOutTown.Side("arms", heldOut: true), daily: 10);
        await town.Api.Post($"/donors/{b[0]}/opt-out").Ok();
        await town.Api.Put($"/donors/{b[1]}", new { optedIn = false }).Ok();
        await town.Import("donors", "id,optedOut", [$"{b[2]},yes", $"{b[0]},yes"]);
        await town.Import("feedback", "donorId,date,action,outcome", [$"{b[3]},{Town.Date(11)},call,opted out"]);
        var before = await town.Impact("arms");

        await town.Api.Delete($"/donors/{b[0]}").Ok();
        await town.Api.Put($"/donors/{b[1]}", new { region = "default" }).Ok();

        var after = await town.Impact("arms");
        Assert.Equal((4, 2), (after["invited"].Count("optOuts"), after["invited"].Count("departed")));
        Assert.Equal((invited.Count, 288), (after["invited"].Count("donors"), after["invited"].Count("donations")));
        Assert.Equal(before["extraDonations"].Number("estimate"), after["extraDonations"].Number("estimate"), 1e-6);
        var report = await town.Api.Get("/experiments/e/report").Ok();
        Assert.Equal(
            [48.0 / a.Count, 240.0 / b.Count],
            report.Items("arms").Select(arm => arm.Number("donationsPerDonor"))
        );
        var difference = report.Items("comparisons")[0]["extraDonationsPerDonor"];
        Assert.Equal((240.0 / b.Count) - (48.0 / a.Count), difference.Number("estimate"), 1e-6);
        Assert.True(difference.Number("low") > 0.2);
    }

    private static string Booking(string donor, int day) => $"b-{donor},{donor},steady-bank,{Town.Date(day)},donated";

    private static void AssertNoVerdict(JsonNode report, string reason)
    {
        Assert.Equal("noVerdict", report.Text("outcome"));
        Assert.Contains(reason, report.Text("verdict"));
        Assert.Null(report["extraDonations"] ?? report["extraPerThousandMessages"] ?? report["costPerExtraDonation"]);
    }
}
