using MatchingService.Core.Planning;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Policies;

/// <summary>
/// One donor has edges to recipients 3, 0, 1 and 2. The best, 2, is closed, and 0 and 1 tie for second.
/// </summary>
public class ChoiceTests
{
    private const int Samples = 40_000;

    // randmax at γ = 0.6 picks the edges with chances 0.2, 0.4, 0.4 and 0.
    private const double Gamma = 0.6;

    // Today: an open recipient, a closed one, and one that is no longer among the edges. 0.4 is left for no pre-match.
    private static readonly PreMatchTable Table = new([
        [new(0, 0, 1), new(1, 3, 0.3), new(1, 2, 0.2), new(1, 4, 0.1)],
    ]);

    [Fact]
    public void Rand_is_uniform_over_the_open_recipients() => AssertChances(new Rand(), [1 / 3.0, 1 / 3.0, 1 / 3.0, 0]);

    [Fact]
    public void Max_shares_a_tie_among_the_best_open_recipients() => AssertChances(new Max(), [0, 0.5, 0.5, 0]);

    [Fact]
    public void Randmax_is_rand_with_chance_gamma() => AssertChances(new RandMax(Gamma), [0.2, 0.4, 0.4, 0]);

    [Fact]
    public void A_non_adaptive_policy_turns_to_randmax_only_for_a_recipient_that_is_gone()
    {
        AssertChances(Restored(PolicyName.NAdapOpt), [0.3 + 0.02, 0.04, 0.04, 0]);
        AssertChances(Restored(PolicyName.NAdapLp), [0.3 + 0.02, 0.04, 0.04, 0]);
    }

    [Fact]
    public void Adaptmatch_turns_to_randmax_whenever_it_has_no_open_pre_match() =>
        AssertChances(Restored(PolicyName.AdaptMatch), [0.3 + 0.14, 0.28, 0.28, 0]);

    [Fact]
    public void A_donor_who_came_after_the_plan_is_served_by_randmax() =>
        AssertChances(Restored(PolicyName.NAdapOpt), [0.2, 0.4, 0.4, 0], DonorDay.Unplanned);

    [Fact]
    public void Nobody_is_picked_when_all_are_closed()
    {
        var draws = new Draws(1, 1, 1);
        foreach (
            var policy in new[]
            {
                new Rand(),
                new Max(),
                new RandMax(Gamma),
                Restored(PolicyName.NAdapOpt),
                Restored(PolicyName.AdaptMatch),
            }
        )
        {
            Assert.Equal(Choice.None, policy.Choose(new DonorDay(0, 0, [0, 1], [1, 2], [false, false]), ref draws));
        }
    }

    [Theory]
    [InlineData("0")]
    [InlineData("1.01")]
    [InlineData("NaN")]
    [InlineData("2/D")]
    public void An_alpha_outside_its_forms_is_refused(string text) => Assert.Null(Alpha.Parse(text));

    private static Policy Restored(PolicyName name) => Planner.Restore(new PolicySpec(name, Gamma), Table);

    private static void AssertChances(Policy policy, double[] expected, int donor = 0)
    {
        var today = new DonorDay(donor, 1, [3, 0, 1, 2], [0.01, 0.05, 0.05, 0.09], [true, true, false, true, true]);
        var counts = new int[expected.Length];
        for (var sample = 0UL; sample < Samples; sample++)
        {
            var draws = new Draws(seed: 7, sample, day: 1);
            if (policy.Choose(today, ref draws) is { IsMatch: true } choice)
            {
                counts[choice.Edge]++;
                Assert.Equal(expected[choice.Edge], choice.Propensity.Value, 1e-12);
            }
        }

        Assert.All(expected.Zip(counts), edge =>
            Assert.Equal(
                edge.First,
                (double)edge.Second / Samples,
                4 * Math.Sqrt(edge.First * (1 - edge.First) / Samples)
            )
        );
    }
}
