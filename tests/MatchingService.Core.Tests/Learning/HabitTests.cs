using MatchingService.Core.Learning;

namespace MatchingService.Core.Tests.Learning;

public class HabitTests
{
    private static readonly string[] Sites = ["a", "b", "c"];

    [Fact]
    public void Choices_show_each_sites_draw_and_the_decay()
    {
        var choices = Fit((site, km) => (site == 0 ? 2 : 1) * Math.Exp(-0.3 * km));

        Assert.Equal(0.3, choices.DecayPerKm, 0.03);
        Assert.Equal(2, choices.Draws["a"] / choices.Draws["b"], 0.3);
        Assert.Equal(Math.Log(2) / 3, (choices.LogLiftsOf(Sites)[0] - choices.LogLiftsOf(Sites)[1]).Value, 0.05);
    }

    [Fact]
    public void A_register_that_lists_the_nearest_site_says_little_of_answers()
    {
        var choices = Fit((_, km) => Math.Exp(-60 * km));

        Assert.InRange(choices.DecayOfAnswers(), 0.05, 0.1);
        Assert.All(choices.LogLiftsOf(Sites), log => Assert.Equal(0, log.Value, 0.02));
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(2.5)]
    public void Feedback_finds_the_real_loyalty_however_keen_those_with_a_usual_site_are(double loyalty)
    {
        var effects = SiteResponse.Fit(Sites, Counts(loyalty, unprompted: 0)).Effects;

        Assert.Equal(loyalty, effects.Loyalty.Factor, 0.05);
        Assert.Equal(0.08, effects.Distance.DecayPerKm, 0.005);
    }

    [Fact]
    public void Donations_that_come_anyway_pass_neither_for_loyalty_nor_for_willingness_to_travel()
    {
        // 2% come anyway in the 8 days of credit. That is 1.5% in the other 6, and 3.5% in all 14 after another site's.
        var counts = Counts(loyalty: 1, unprompted: 0.02).ToList();
        var uncredited = counts.Sum(count =>
            count.Notifications
            * (
                count.Familiarity switch
                {
                    Familiarity.Usual => 0.015,
                    Familiarity.Strange => 0.035,
                    _ => 0,
                }
            )
        );

        var share = UnpromptedShare.Of(counts, (int)(uncredited / 4), sampled: 0.25, creditedDays: 8, watchedDays: 14);
        var effects = SiteResponse.Fit(Sites, counts, new() { UnpromptedShare = share }).Effects;

        Assert.InRange(SiteResponse.Fit(Sites, counts).Effects.Loyalty.Factor, 1.4, 1.8);
        Assert.Equal(1, effects.Loyalty.Factor, 0.05);
        Assert.Equal(0.08, effects.Distance.DecayPerKm, 0.005);
    }

    [Fact]
    public void A_historys_draws_are_the_first_lifts_and_feedback_overrules_them()
    {
        var draws = new Dictionary<string, double> { ["a"] = 1.3, ["b"] = 1 / 1.3 };
        var habits = new RegionHabits { Choices = new(draws, DecayPerKm: 0.02, MeanKm: 3) };

        var first = SiteResponse.Fit(Sites, [], habits).Records;
        var later = SiteResponse.Fit(Sites, Counts(loyalty: 1, unprompted: 0), habits).Records;

        Assert.Equal([1.3, 0.8, 1], first.Select(record => Math.Round(record.Lift, 1)));
        Assert.Equal(1, later[0].Lift / later[1].Lift, 0.02);
    }

    [Fact]
    public void The_effect_of_distance_never_rises()
    {
        var effect = new DistanceEffect(0.01, [0, 0.3, -0.2, 0.4, 0, 0, 0, 0, 0.9, 0]);

        var values = Enumerable.Range(0, 200).Select(step => effect.At(step / 2.0)).ToList();

        Assert.All(values.Zip(values.Skip(1)), pair => Assert.True(pair.Second < pair.First));
    }

    /// <summary>Sites are alike, and donors with a usual site are twice as keen as the others.</summary>
    private static IEnumerable<SiteCount> Counts(double loyalty, double unprompted) =>
        from site in Enumerable.Range(0, Sites.Length)
        from band in Enumerable.Range(0, 5)
        from familiarity in new[] { Familiarity.Unknown, Familiarity.Strange, Familiarity.Usual }
        let caused = (familiarity == Familiarity.Unknown ? 0.025 : 0.05) * Math.Exp(-0.08 * SiteCount.MiddleOf(band))
        let sent = familiarity == Familiarity.Strange ? 6_000 / (band + 1) : 10_000
        let rate = familiarity == Familiarity.Usual ? (loyalty * caused) + unprompted : caused
        select new SiteCount(site, 21, band, sent, sent * rate) { Familiarity = familiarity };

    private static SiteChoices Fit(Func<int, double, double> pull)
    {
        var random = new Random(1);
        SiteChoice Choose(int donor)
        {
            double[] km = [.. Sites.Select(_ => 10 * random.NextDouble())];
            double[] pulls = [.. km.Select((distance, site) => pull(site, distance))];
            var left = random.NextDouble() * pulls.Sum();
            return new(Array.FindIndex(pulls, one => (left -= one) <= 0), [0, 1, 2], km);
        }

        return new ChoiceFit(Sites.Length, [.. Enumerable.Range(0, 3_000).Select(Choose)]).Of(
            Sites.Index().ToDictionary(site => site.Index, site => site.Item)
        );
    }
}
