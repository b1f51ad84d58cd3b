using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning;

public class SamplingMarginTests
{
    // 100 donors of weight 0.1 stand for 4 each, and go to either of two banks. On the last day a bank's weight has a
    // variance of 100 × 4² × 0.1² × ½ × ½ = 4. It is owed 20 a day, and 1.96 deviations leave 5% to two banks.
    [Fact]
    public void The_margin_is_the_last_days_error_over_what_the_period_owes()
    {
        var margins = SamplingMargin.Of(Problem(banks: 2, lastOpenDay: 9, owed: 200));

        Assert.All(margins, margin => Assert.Equal(1.96 * 2 / 200, margin, 1e-5));
    }

    [Fact]
    public void A_recipient_that_closes_early_has_the_error_of_its_own_last_day()
    {
        var margins = SamplingMargin.Of(Problem(banks: 2, lastOpenDay: 0, owed: 20));

        // The other bank is always open, so this one's chance is still a half.
        Assert.Equal(1.96 * 2 / 20, margins[0], 1e-4);
    }

    [Fact]
    public void A_recipient_that_shares_no_donor_needs_no_margin() =>
        Assert.Equal([0], SamplingMargin.Of(Problem(banks: 1, lastOpenDay: 9, owed: 400)));

    [Theory]
    [InlineData(2, false, 0.1 / 200)]
    [InlineData(2, true, 0)]
    [InlineData(1, false, 0)]
    public void Without_a_sample_a_judged_recipient_that_shares_donors_keeps_one_notification(
        int banks,
        bool isSmall,
        double margin
    )
    {
        var problem = Problem(banks, lastOpenDay: 9, owed: 200) with { IsSmall = [isSmall, isSmall] };

        Assert.Equal(margin, problem.WithMargins(donors: 100, periodDays: 10).Margin[0]);
    }

    // The margins' mean is 0.05. A floor rises by that. A ratio also loses it from the ceiling: 0.85 / 0.95.
    [Theory]
    [InlineData(FairnessMode.Floor, 0.85)]
    [InlineData(FairnessMode.Proportional, 0.895)]
    internal void The_aim_is_gamma_with_the_mean_margin_by_what_is_owed(FairnessMode fairness, double aim)
    {
        var problem = Problem(banks: 2, lastOpenDay: 9, owed: 0) with
        {
            Normalization = [300, 100],
            Margin = [0.02, 0.14],
        };

        Assert.Equal(aim, SamplingMargin.Aim(new(PolicyName.Priced, Gamma: 0.8, Fairness: fairness), problem));
    }

    // Ten days. Only the first bank closes.
    private static MatchingProblem Problem(int banks, int lastOpenDay, double owed)
    {
        var edges = Enumerable.Range(0, 100 * banks).ToList();
        return new MatchingProblem
        {
            Graph = new DonationGraph(
                banks,
                [.. Enumerable.Range(0, 101).Select(donor => donor * banks)],
                [.. edges.Select(edge => edge % banks)],
                [.. edges.Select(_ => 0.1)]
            ),
            Days = 10,
            K = 1,
            Timing = Timing.Fixed,
            FirstDay = new int[100],
            Probability =
            [
                .. Enumerable
                    .Range(0, 10 * banks)
                    .Select(cell => cell % banks == 0 && cell / banks > lastOpenDay ? 0.0 : 1),
            ],
            Normalization = [.. Enumerable.Repeat(owed, banks)],
            Multiplicity = [.. Enumerable.Repeat(4.0, 100)],
        };
    }
}
