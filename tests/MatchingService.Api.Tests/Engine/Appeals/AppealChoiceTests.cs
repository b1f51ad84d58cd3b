using System.Net;

namespace MatchingService.Api.Tests.Engine.Appeals;

[Collection<HospitalTowns>]
public class AppealChoiceTests(SharedSandbox sandbox)
{
    [Fact]
    public async Task The_fewest_donors_are_taken_best_first_whoevers_turn_it_is()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonors(10, new { firstDay = Town.Date(5) });
        var all = (await town.Put("a", query: "?dryRun=true").Ok()).Items("notifications");
        var weights = all.ConvertAll(one => one.Number("weight"));
        Assert.Equal(weights.OrderDescending(), weights);
        Assert.True(weights[0] > weights[^1]);
        await town.Api.Get($"/appeals/{town.Id("a")}").Refused(HttpStatusCode.NotFound, "appeal");

        var answer = await town.Put("a", new { actions = weights[..3].Sum() + (weights[3] / 2) });

        Assert.Equal(HttpStatusCode.Created, answer.Status);
        Assert.Equal(town.Names(all[..4]), town.Names(await town.Claim()));
        Assert.Equal(weights[..4].Sum(), answer.Json.Number("expected"), 1e-12);
        Assert.Equal(
            (4, 6, 0),
            (answer.Json.Count("notified"), answer.Json.Count("spare"), answer.Json.Number("shortfall"))
        );
        Assert.Null(answer.Json["limitedBy"]);
    }

    [Fact]
    public async Task Every_donor_who_is_left_out_is_counted_under_a_reason()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonor("notified", fields: new { bloodType = "O-" });
        await town.Play(0);
        await town.PutDonor("free", fields: new { bloodType = "O-" });
        await town.PutDonor("out", fields: new { bloodType = "O-", optedIn = false });
        await town.PutDonor("paused", fields: new { bloodType = "O-", pausedUntil = Town.Date(2) });
        await town.PutDonor("pause-over", fields: new { bloodType = "O-", pausedUntil = Town.Date(1) });
        await town.PutDonor("deferred", fields: new { bloodType = "O-", deferredUntil = Town.Date(9) });
        await town.PutDonor("gave", fields: new { bloodType = "O-", lastDonatedOn = Town.Date(-9) });
        await town.PutDonor("fridays", fields: new { bloodType = "O-", visitWeekdays = (string[])["fri"] });
        await town.PutDonor("far", km: 16, new { bloodType = "O-" });
        await town.PutDonor("other-group", fields: new { bloodType = "O+" });
        await town.PutDonor("no-group");

        var asked = await town.Ask("a", new { visitDate = Town.Date(2), bloodTypes = (string[])["A-"] });

        Assert.Equal(["free", "pause-over"], asked);
        var appeal = await town.Get("a");
        var skipped = appeal["skipped"];
        Assert.All(
            ["notifiedRecently", "optedOut", "paused", "deferred", "donationInterval", "noRecipientInRange"],
            reason => Assert.Equal(1, skipped.Count(reason))
        );
        Assert.Equal(2, skipped.Count("noCompatibleRecipient"));
        Assert.Equal(9, skipped.AsObject().Sum(reason => (int)reason.Value));
        Assert.Contains("unknown blood group", (string)Assert.Single(appeal.Items("warnings")));
    }

    [Fact]
    public async Task The_recipients_product_decides_who_suits_the_patients()
    {
        var town = await HospitalTown.Open(
            sandbox,
            hospital: new { product = "plasma", bloodTypes = (string[])["O+"] }
        );
        foreach (var bloodType in (string[])["O-", "A+", "AB+", "B-"])
        {
            await town.PutDonor(bloodType.TrimEnd('+', '-'), fields: new { bloodType });
        }

        Assert.Equal(["A", "AB"], await town.Ask("a", new { bloodTypes = (string[])["A-"] }));
        Assert.Equal(["B", "O"], await town.Ask("b"));
    }

    [Fact]
    public async Task A_wider_radius_brings_what_the_shortfall_said_and_never_passes_a_donors_own()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonor("near", km: 1);
        await town.PutDonor("ring", km: 25);
        await town.PutDonor("outer", km: -55);
        await town.PutDonor("too-far", km: 61);
        await town.PutDonor("stays-home", km: 10, new { radiusKm = 5 });
        await town.PutDonor("travels", km: 90, new { radiusKm = 100 });
        var work = new { latitude = Town.LatitudeAt(2), longitude = Town.Longitude };
        await town.PutDonor("commutes", km: 200, new { otherPlaces = new[] { work } });

        Assert.Equal(["commutes", "near", "travels"], await town.Ask("a"));
        var before = await town.Get("a");
        var wider = before.Items("wider");
        Assert.Equal("donors", before.Text("limitedBy"));
        Assert.Equal([22.5, 30, 60], wider.Select(step => step.Number("radiusKm")));
        Assert.Equal([0, 1, 2], wider.Select(step => step.Count("donors")));

        Assert.Equal(["commutes", "near", "outer", "ring", "travels"], await town.Ask("a", new { radiusKm = 60 }));
        var after = await town.Get("a");
        Assert.Equal(before.Number("expected") + wider[2].Number("expected"), after.Number("expected"), 1e-9);
        Assert.Equal(wider[2].Number("shortfall"), after.Number("shortfall"), 1e-9);
    }

    [Theory]
    [InlineData(0, 179.95, 0, -179.95)]
    [InlineData(89.95, 10, 89.95, -170)]
    [InlineData(70, 0, 70.001, 0.393)]
    public async Task Range_holds_across_the_date_line_and_near_the_poles(
        double north,
        double east,
        double latitude,
        double longitude
    )
    {
        var town = await HospitalTown.Open(sandbox, hospital: new { latitude = north, longitude = east });
        await town.PutDonor("d", fields: new { latitude, longitude });

        Assert.Equal(["d"], await town.Ask("a"));
    }

    [Fact]
    public async Task Slots_and_the_appeals_own_limit_hold_and_the_daily_limit_does_not()
    {
        var town = await HospitalTown.Open(sandbox, new { showRate = 10, dailyLimit = 1 }, new { slots = 1 });
        await town.PutDonors(12);

        var limited = await town.Put("a", new { maxNotifications = 2 }).Ok();
        var filling = await town.Put("b").Ok();
        var late = await town.Put("c").Ok();

        Assert.Equal((2, "maxNotifications"), (limited.Count("notified"), limited.Text("limitedBy")));
        Assert.Equal(("slots", "slots"), (filling.Text("limitedBy"), late.Text("limitedBy")));
        var visits = (await town.Api.List($"/notifications?region={town.Region}")).ConvertAll(one =>
            10 * one.Number("weight")
        );
        Assert.InRange(1, visits.Sum() - visits[^1], visits.Sum());
        Assert.Equal((0, 12 - visits.Count), (late.Count("notified"), late["skipped"].Count("full")));
        await town.PutRecipient("bank", km: 1);
        Assert.Single((await town.Play(0)).Notifications);
    }
}
