using MatchingService.Scoring.Features;

namespace MatchingService.Scoring.Tests.Features;

public class FeatureTests
{
    private static readonly DateOnly Today = new(2026, 3, 1);

    [Fact]
    public void Stored_features_keep_their_names_order_and_meaning()
    {
        var donor = new DonorFacts
        {
            Day = Today,
            Age = 41,
            City = "Pune",
            FriendCount = 300,
            HubViews30d = 2,
            ActiveDays30d = 25,
            JoinedOn = Today.AddDays(-400),
            LastNotifiedOn = Today.AddDays(-14),
            LastActionOn = Today.AddDays(-90),
            LocalDonors = 77,
            PastNotifications = 9,
            ActedAt = ["a", "b", "a"],
            Donations365d = 2,
            UsualSite = "a",
            GaveAt = ["a", "b"],
            GaveOn = [Today.AddDays(-1095), Today.AddDays(-730)],
            LastDonatedOn = Today.AddDays(-365),
            UnsuitedDates = 0b0011,
        };

        Assert.Equal(
            [
                ("recentAction", 1),
                ("age", 41),
                ("city", 15_803_712),
                ("friendCount", 300),
                ("distanceKm", 2.5f),
                ("localDonors", 77),
                ("hubViews30d", 2),
                ("daysSinceNotified", 14),
                ("activeDays30d", 25),
                ("tenureDays", 400),
                ("isEvent", 1),
                ("recipientActionRate", 0.04f),
                ("actedHere", 1),
                ("pastNotifications", 9),
                ("pastActions", 3),
                ("donations365d", 2),
                ("noticeDays", 5),
                ("recipientLift", 1.5f),
                ("familiarity", 1),
                ("donationScore", 0.875f),
                ("daysSinceDonation", 365),
            ],
            FeatureCatalogue.Names.Zip(
                Row(
                    donor,
                    new()
                    {
                        Id = "b",
                        IsEvent = true,
                        PastActionRate = 0.04f,
                        LeastNoticeDays = 2,
                        OpenDates = 0b1010,
                        Record = new(Actions: 11, Expected: 6, PriorActions: 4),
                    }
                )
            )
        );
    }

    [Fact]
    public void What_is_unknown_is_NaN_and_never_zero() =>
        Assert.Equal(
            FeatureCatalogue.Features.Select(feature => feature.CanBeMissing),
            Row(new() { Day = Today, City = " " }).Select(float.IsNaN)
        );

    [Theory]
    [InlineData(null)]
    [InlineData(91)]
    public void A_notified_donor_with_no_recent_action_has_zero(int? daysAgo)
    {
        var donor = new DonorFacts
        {
            Day = Today,
            LastNotifiedOn = Today.AddDays(-14),
            LastActionOn = daysAgo is { } days ? Today.AddDays(-days) : null,
        };

        Assert.Equal(0, Row(donor)[FeatureCatalogue.RecentAction]);
    }

    [Fact]
    public void A_city_has_one_code_whatever_its_case_and_padding()
    {
        Assert.Equal(FeatureCatalogue.CityCode("São Paulo"), FeatureCatalogue.CityCode("\u00a0SÃO PAULO \t"));
        Assert.NotEqual(FeatureCatalogue.CityCode("São Paulo"), FeatureCatalogue.CityCode("São Pedro"));
    }

    [Fact]
    public void A_stored_row_gives_training_what_scoring_saw()
    {
        var features = new FeatureSet([
            "recipient.beds",
            "distance_km",
            "donor.loyalty",
            "AGE",
            "donor.beds",
            "isEvent",
        ]);
        var donor = new DonorFacts { Age = 30, AttributesJson = """{"loyalty": 0.5}""" };
        var recipient = new RecipientFacts { IsEvent = true, AttributesJson = """{"beds": 12}""" };
        float[] scored = [0, 2.5f, 0, 0, 0, 0],
            stored = new float[6];

        features.Write(donor, scored);
        features.Write(recipient, scored);
        features.WriteStored(Row(donor, recipient), donor.AttributesJson, recipient.AttributesJson, stored);

        Assert.Equal([12, 2.5f, 0.5f, 30, float.NaN, 1], scored);
        Assert.Equal(scored, stored);
    }

    [Fact]
    public void A_feature_newer_than_a_stored_row_is_missing_from_it()
    {
        var row = new float[2];

        new FeatureSet(["age", "isEvent"]).WriteStored([1, 30], null, null, row);

        Assert.Equal([30, float.NaN], row);
    }

    private static float[] Row(DonorFacts donor, RecipientFacts recipient = default)
    {
        var row = new float[FeatureCatalogue.Count];
        FeatureCatalogue.Write(donor, recipient, 2.5, row);
        return row;
    }
}
