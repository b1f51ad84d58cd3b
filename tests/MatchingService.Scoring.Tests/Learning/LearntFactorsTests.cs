using MatchingService.Core.Learning;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Learning;
using MatchingService.Scoring.Onnx;

namespace MatchingService.Scoring.Tests.Learning;

public class LearntFactorsTests
{
    private static readonly DateOnly Today = new(2026, 3, 2);
    private static readonly RegionEffects Effects = new(
        DistanceEffect.Steady(0.1),
        new(2, 0.1),
        500,
        4,
        [0, 0, 0, 100]
    );

    private static readonly RecipientFacts[] Sites =
    [
        new() { Id = "good", Record = new(296, 196, 4) },
        new() { Id = "poor", Record = new(96, 196, 4) },
    ];

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    public void A_model_that_knows_the_same_effects_has_none_counted_twice_and_keeps_its_level(double effect)
    {
        StepFunction[] steps =
        [
            new(0, [5], [0, -effect], 0),
            new(1, [1.2f], [0, effect], 0),
            new(2, [1.5f], [-effect, 0], 0),
        ];
        using var model = ScoringModel.Load(
            StepFunctionFile.Write(steps, -3, 3),
            ["distanceKm", "recipientLift", "familiarity"]
        );

        var odds = Odds(model, new(), new() { UsualSite = "poor" }, goodKm: 9, poorKm: 4);

        Assert.Equal(1.5 * Math.Exp(-0.5) / 2, odds[0] / Math.Exp(-3), 1e-4);
        Assert.Equal(0.5, odds[1] / Math.Exp(-3), 1e-4);
    }

    [Theory]
    [InlineData("age", 2)]
    [InlineData("donationScore", 1)]
    public void Those_who_gave_often_and_lately_weigh_more_unless_the_model_reads_that_itself(
        string feature,
        double ratio
    )
    {
        using var model = Flat(feature);
        var habits = new RegionHabits { MeanDonationScore = 1 };
        var keen = new DonorFacts { Day = Today, GaveOn = [Today.AddDays(-365), Today] };

        Assert.Equal(ratio, Odds(model, habits, keen, 4, 4)[0] / Odds(model, habits, new(), 4, 4)[0], 1e-6);
    }

    [Fact]
    public void A_donor_with_no_history_is_probably_loyal_to_the_site_that_their_neighbours_use()
    {
        using var model = Flat("age");
        var draws = new Dictionary<string, double> { ["good"] = 1, ["poor"] = 1 };

        var guessed = Odds(
            model,
            new() { Choices = new(draws, DecayPerKm: 4, MeanKm: 3) },
            new(),
            goodKm: 5,
            poorKm: 2
        );
        var plain = Odds(model, new(), new(), goodKm: 5, poorKm: 2);

        Assert.Equal([0.5, 1], guessed.Zip(plain, (one, other) => Math.Round(one / other, 3)));
    }

    [Fact]
    public void A_region_with_no_history_and_little_feedback_has_learnt_nothing()
    {
        using var model = Flat("age");
        var habits = new HabitSample(Today, [new(new(), true, [], [])], 1, Sites).Read([], 14, 7);

        Assert.Null(LearntFactors.Of(model, Sites, Effects with { Actions = 19 }, habits));
    }

    [Fact]
    public void Only_uncredited_visits_to_the_site_that_was_already_usual_came_anyway()
    {
        var anyway = new DonorFacts
        {
            UsualSite = "good",
            GaveAt = ["good", "good"],
            GaveOn = [Today.AddDays(-300), Today.AddDays(-10)],
            LastNotifiedOn = Today.AddDays(-20),
        };
        SiteCount[] counts = [new(0, 21, 0, 1_000, 40) { Familiarity = Familiarity.Usual }];
        double ShareWith(DonorFacts donor) =>
            new HabitSample(Today, [new(donor, false, [], [])], 1, Sites).Read(counts, 14, 7).UnpromptedShare;

        Assert.Equal(1 / (10 + (40 * 6 / 8.0)), ShareWith(anyway), 1e-9);
        Assert.Equal(0, ShareWith(anyway with { LastActionOn = Today.AddDays(-18) }));
        Assert.Equal(0, ShareWith(anyway with { GaveAt = ["poor", "good"] }));
        Assert.Equal(0, ShareWith(anyway with { LastNotifiedOn = Today.AddDays(-5) }));
    }

    [Fact]
    public void Neither_a_site_that_opened_lately_nor_one_known_only_from_our_messages_has_a_draw()
    {
        SampledDonor Gave(string site, int daysAgo, string[] actedAt = null) =>
            new(
                new()
                {
                    UsualSite = site,
                    GaveAt = [site],
                    GaveOn = [Today.AddDays(-daysAgo)],
                    ActedAt = actedAt,
                },
                true,
                [0, 1],
                [2, 3]
            );
        SampledDonor[] donors =
        [
            .. Enumerable.Repeat(Gave("good", 400), 30),
            Gave("poor", 40),
            Gave("poor", 500, ["poor"]),
        ];

        Assert.Equal(["good"], new HabitSample(Today, donors, 1, Sites).Read([], 14, 7).Choices.Draws.Keys);
    }

    private static ScoringModel Flat(string feature) =>
        ScoringModel.Load(StepFunctionFile.Write([new(0, [5], [0, 0], 0)], -3, 1), [feature]);

    private static double[] Odds(
        ScoringModel model,
        RegionHabits habits,
        DonorFacts donor,
        double goodKm,
        double poorKm
    )
    {
        var weights = new double[2];
        model
            .For(Sites, LearntFactors.Of(model, Sites, Effects, habits))
            .Score([donor], [0, 2], [0, 1], [goodKm, poorKm], weights);
        return Array.ConvertAll(weights, ExploringMax.Odds);
    }
}
