using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced;

public class OptimalityTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(1)]
    public void The_plan_agrees_with_brute_force_over_all_availability_outcomes(double gamma)
    {
        foreach (var (seed, mode) in Cases(150))
        {
            var problem = Problems.Tiny(seed);
            AssertOptimal(problem, gamma, mode, BruteForce.Optimum(problem, gamma, mode).Value, seed);
        }
    }

    [Fact]
    public void With_a_head_start_gamma_is_unreachable_only_where_brute_force_cannot_reach_it()
    {
        var (reached, unreached) = (0, 0);
        foreach (var (seed, mode) in Cases(200))
        {
            var random = new Random(seed);
            var problem = Problems.Tiny(seed).HalfPlayed(_ => 2 * random.NextDouble());
            var randLevel =
                problem.Normalization.Sum() > 0 ? 0.5 + (problem.HeadStart.Sum() / problem.Normalization.Sum()) : 0;
            if (BruteForce.Optimum(problem, 0.9, mode, leastLevel: 0.9 * randLevel) is { } optimum)
            {
                AssertOptimal(problem, 0.9, mode, optimum, seed);
                reached++;
            }
            else if (BruteForce.Optimum(problem, 0.89, mode) is null)
            {
                var report = problem.Plan(0.9, mode).Report;
                Assert.Equal((seed, mode, PlanStatus.Unreachable), (seed, mode, report.Status));
                Assert.Equal(0.9 - problem.Fairness(report.ExpectedWeights, mode), report.WorstViolation, 1e-9);
                Assert.NotEmpty(report.Binding);
                unreached++;
            }
        }

        Assert.True(
            reached > 50 && unreached > 50,
            $"{reached} reached and {unreached} not: both kinds should be tried."
        );
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    public void Parts_of_a_disconnected_graph_are_fair_to_each_other(double gamma)
    {
        var random = new Random(1);
        var problem = Problems.Of(
            30,
            9,
            (donor, recipient, _) =>
                donor % 3 == recipient / 3 ? Math.Pow(random.NextDouble(), 1 + (donor % 3)) : double.NaN,
            days: 4,
            k: 2,
            probability: (_, recipient) => recipient % 3 == 0 ? 0.5 : 1
        );

        AssertOptimal(
            problem,
            gamma,
            FairnessMode.Proportional,
            BruteForce.Optimum(problem, gamma, FairnessMode.Proportional).Value,
            seed: 1
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_recipient_a_thousand_times_smaller_gets_its_share(bool floor)
    {
        var (random, mode) = (new Random(2), floor ? FairnessMode.Floor : FairnessMode.Proportional);
        var problem = Problems.Of(1000, 3, (donor, recipient, _) => recipient > 0 ? random.NextDouble()
            : donor == 0 ? 0.3
            : double.NaN);

        Assert.InRange(problem.Normalization[1] / problem.Normalization[0], 1000, 5000);
        AssertOptimal(problem, 1, mode, BruteForce.Optimum(problem, 1, mode).Value, seed: 2);
    }

    [Fact]
    public void Two_small_recipients_who_share_one_donor_hold_the_level_for_everyone()
    {
        var random = new Random(3);
        var problem = Problems.Of(300, 4, (donor, recipient, _) =>
            donor == 0 == recipient < 2 ? 0.1 + random.NextDouble() : double.NaN
        );

        AssertOptimal(
            problem,
            0.9,
            FairnessMode.Proportional,
            BruteForce.Optimum(problem, 0.9, FairnessMode.Proportional).Value,
            seed: 3
        );
    }

    [Fact]
    public void At_gamma_0_every_price_is_neutral_and_the_weight_is_that_of_max()
    {
        var report = Problems.Of(1, 2, (_, recipient, _) => recipient == 0 ? 0.9 : 1).Plan(0).Report;

        Assert.Equal([1, 1], report.Prices);
        Assert.Equal([0, 1], report.ExpectedWeights);
        Assert.Empty(report.Binding);
    }

    [Fact]
    public void A_sampled_donor_counts_as_many_times_as_its_multiplicity()
    {
        double Weight(int kind, int recipient) => 0.1 + (0.1 * ((kind + 1) * (recipient + 2) % 5));
        var whole = Problems.Of(6, 3, (donor, recipient, _) => Weight(donor < 5 ? 0 : 1, recipient));
        var sample = Problems.Of(2, 3, (donor, recipient, _) => Weight(donor, recipient)) with
        {
            Multiplicity = [5, 1],
            Normalization = whole.Normalization,
        };

        AssertOptimal(
            sample,
            0.8,
            FairnessMode.Proportional,
            BruteForce.Optimum(whole, 0.8, FairnessMode.Proportional).Value,
            seed: 0
        );
    }

    private static IEnumerable<(int Seed, FairnessMode Mode)> Cases(int seeds) =>
        Enumerable.Range(0, seeds).SelectMany(seed => Enum.GetValues<FairnessMode>().Select(mode => (seed, mode)));

    private static void AssertOptimal(
        MatchingProblem problem,
        double gamma,
        FairnessMode mode,
        double optimum,
        int seed
    )
    {
        var report = problem.Plan(gamma, mode).Report;
        var story = $"seed {seed}, {mode}: optimum {optimum}, {report}";

        Assert.True(report is { Status: PlanStatus.Optimal, WorstViolation: 0, Warnings.Count: 0 }, story);
        Assert.True(Math.Abs(report.Objective - optimum) <= 0.002 * optimum, story);
        Assert.True(report.Bound >= optimum * (1 - 1e-6), story);
        Assert.True(problem.Fairness(report.ExpectedWeights, mode) >= gamma - 5e-4, story);
    }
}
