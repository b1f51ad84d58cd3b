using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Paper;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced;

public class CadenceTests
{
    private const byte AllButTheThirdDay = 0b1111011;

    [Theory]
    [InlineData(Timing.Fixed, 0, 0, 4)]
    [InlineData(Timing.Fixed, 14, 0, 2)]
    [InlineData(Timing.Fixed, int.MaxValue, 0, 1)]
    [InlineData(Timing.Flexible, 10, 0, 3)]
    [InlineData(Timing.Flexible, 8, AllButTheThirdDay, 2)]
    internal void Every_reckoning_gives_a_donor_as_many_turns_as_their_own_gap_and_days_allow(
        Timing timing,
        int gap,
        byte offDays,
        int turns
    )
    {
        var problem = Problems.Of(1, 1, (_, _, _) => 1, days: 28, k: 7, timing) with
        {
            Cadences = [new Cadence(gap, offDays)],
        };
        problem = problem with { Normalization = Normalization.Exact(problem) };
        var limited = problem with { DailyLimit = 5 };

        double[] weights =
        [
            problem.Normalization[0],
            ExpectedWeights.OfMax(problem)[0],
            CappedRand.Weights(limited)[0],
            CappedRandMax.OfMax(limited).Weights[0],
            problem.Plan(0.5).Report.ExpectedWeights[0],
            EdgeLp.Solve(EdgeProgram.OfMatches(problem, gamma: 0), new PlanOptions()).Values.Sum(),
        ];

        Assert.All(weights, weight => Assert.Equal(turns, weight, 0.01));
    }

    [Theory]
    [InlineData(Timing.Fixed, null)]
    [InlineData(Timing.Flexible, null)]
    [InlineData(Timing.Flexible, 30.0)]
    internal void A_plan_for_mixed_cadences_is_solved_and_fair(Timing timing, double? dailyLimit)
    {
        var ring = Problems.Ring(400, 12, seed: 5, timing, (day, recipient) =>
            recipient % 4 == 0 ? 0.1 + (0.2 * (day % 5)) : 1
        );
        var offDays = (byte)(timing == Timing.Flexible ? 0b0101101 : 0);
        var problem = ring with
        {
            Cadences =
            [
                .. Enumerable
                    .Range(0, 400)
                    .Select(donor => new Cadence(donor % 3 * 7, donor % 2 == 0 ? offDays : default)),
            ],
            DailyLimit = dailyLimit,
        };
        problem = problem with { Normalization = CappedRand.Weights(problem) };

        var report = problem.Plan(0.9).Report;

        Assert.Equal(PlanStatus.Optimal, report.Status);
        Assert.InRange(problem.Fairness(report.ExpectedWeights), 0.89, 1);
    }

    [Fact]
    public void A_donor_does_not_wait_for_a_day_on_which_they_cannot_come()
    {
        var problem = Problems.Of(
            4,
            2,
            (_, _, _) => 0.05,
            days: 5,
            k: 5,
            Timing.Flexible,
            (day, recipient) => recipient == 0 || day == 3 ? 1 : 0
        );
        var policy = problem.Plan(0).Policy;
        bool IsNotified(byte offDays)
        {
            var draws = new Draws(seed: 1, donor: 0, day: 0);
            var donor = new DonorDay(DonorDay.Unplanned, 0, [0, 1], [0.02, 0.05], [true, false])
            {
                Cadence = new(0, offDays),
            };
            return policy.Choose(donor, ref draws).IsMatch;
        }

        Assert.False(IsNotified(offDays: 0));
        Assert.True(IsNotified(offDays: 1 << 3));
    }
}
