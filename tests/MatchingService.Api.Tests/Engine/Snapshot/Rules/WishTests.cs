namespace MatchingService.Api.Tests.Engine.Snapshot.Rules;

[Collection<HospitalTowns>]
public class WishTests(SharedSandbox sandbox)
{
    [Theory]
    [InlineData("rand", "fixed")]
    [InlineData("max", "flexible")]
    [InlineData("randmax", "fixed")]
    [InlineData("priced", "fixed")]
    [InlineData("priced", "flexible")]
    [InlineData("nadapopt", "fixed")]
    [InlineData("nadaplp", "flexible")]
    [InlineData("adaptmatch", "fixed")]
    public async Task Wishes_hold_under_every_policy_and_in_what_a_recipient_is_owed(string name, string timing)
    {
        var town = await HospitalTown.Open(
            sandbox,
            new
            {
                k = 2,
                timing,
                periodDays = 10,
                policy = new { name },
            }
        );
        await town.PutRecipient("unwanted", -12);
        await town.PutRecipient("near-work", 100);
        await town.PutRecipient("far", 240);
        await town.PutDonor("rarely", fields: new { k = 6, radiusKm = 5 });
        await town.PutDonor("weekends", fields: new { visitWeekdays = new[] { "sat", "sun" }, radiusKm = 5 });
        await town.PutDonor(
            "commuter",
            60,
            new { otherPlaces = new[] { new { latitude = Town.LatitudeAt(98), longitude = Town.Longitude } } }
        );
        await town.PutDonor("traveller", 200, new { radiusKm = 50 });

        var sent = new List<(string Donor, string Recipient, int Day, double Km)>();
        for (var day = 0; day < 10; day++)
        {
            sent.AddRange(
                (await town.Play(day)).Notifications.Select(one =>
                    (town.Names([one])[0], one.Text("recipientId"), day, Math.Round(one.Number("distanceKm")))
                )
            );
        }

        (string, string, double)[] wished =
        [
            ("commuter", town.Id("near-work"), 2),
            ("rarely", town.Hospital, 0),
            ("traveller", town.Id("far"), 40),
            ("weekends", town.Hospital, 0),
        ];
        var edges = sent.Select(one => (one.Donor, one.Recipient, one.Km)).ToHashSet();
        Assert.Subset(wished.ToHashSet(), edges);

        // The paper's programs may leave a donor out, and the others may not.
        Assert.InRange(edges.Count, name.Contains("dap") ? 1 : wished.Length, wished.Length);
        var rarely = sent.Where(one => one.Donor == "rarely").Select(one => one.Day).ToList();
        Assert.All(rarely.Zip(rarely.Skip(1)), pair => Assert.True(pair.Second - pair.First >= 6));
        Assert.All(sent.Where(one => one.Donor == "weekends"), one => Assert.InRange(one.Day, 5, 6));

        var owed = (await town.Api.Get($"/metrics/fairness?region={town.Region}").Ok())
            .Items("recipients")
            .Where(recipient => recipient.Number("normalization") > 0)
            .Select(recipient => recipient.Text("id"));
        Assert.Equal([town.Id("far"), town.Hospital, town.Id("near-work")], owed.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_turn_that_always_falls_on_the_wrong_weekday_waits_for_the_right_one()
    {
        var town = await HospitalTown.Open(sandbox, new { k = 14, noticeDays = 1 });
        await town.PutDonor("saturdays", fields: new { visitWeekdays = new[] { "sat" } });

        Assert.Equal(("visitWeekdays", 4), await town.WhyNot("saturdays"));
        var visits = new List<string>();
        foreach (var day in new[] { 0, 3, 4, 5, 11, 14, 18 })
        {
            visits.AddRange((await town.Play(day)).Notifications.Select(one => one.Text("visitDate")));
        }

        Assert.Equal([Town.Date(5), Town.Date(19)], visits);
    }

    [Fact]
    public async Task An_own_gap_cannot_shorten_the_regions_and_a_new_wish_cancels_what_is_unsent()
    {
        var town = await HospitalTown.Open(sandbox, new { k = 5, timing = "flexible" });
        await town.PutDonor("eager", 10, new { k = 1 });
        await town.PutDonor("nearer", 10);
        await town.PutDonor("not-mondays", 10);
        await town.Play(0);

        await town.PutDonor("nearer", 10, new { radiusKm = 3 });
        await town.PutDonor("not-mondays", 10, new { visitWeekdays = new[] { "tue" } });

        Assert.Equal(["eager"], town.Names(await town.Claim()));
        Assert.Equal(("notifiedRecently", 5), await town.WhyNot("eager"));
        Assert.Equal(("notifiedRecently", 8), await town.WhyNot("not-mondays"));
    }
}
