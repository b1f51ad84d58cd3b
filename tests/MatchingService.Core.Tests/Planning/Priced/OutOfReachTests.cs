using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced;

public class OutOfReachTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_recipient_who_cannot_be_helped_costs_the_others_neither_weight_nor_fairness(bool flexible, bool floor)
    {
        var mode = floor ? FairnessMode.Floor : FairnessMode.Proportional;
        var others = Problems
            .Ring(400, 12, seed: 1, flexible ? Timing.Flexible : Timing.Fixed, (_, recipient) => recipient == 5 ? 0 : 1)
            .HalfPlayed(_ => 1.1);
        var starved = others with { Normalization = [.. others.Normalization], HeadStart = [.. others.HeadStart] };
        (starved.Normalization[5], starved.HeadStart[5]) = (3, 0.9);

        var report = starved.Plan(0.9, mode).Report;

        Assert.Equal(PlanStatus.Unreachable, report.Status);
        Assert.Equal([5], report.Binding);
        Assert.Contains("out of reach", Assert.Single(report.Warnings));
        Assert.InRange(others.Fairness(report.ExpectedWeights, mode), 0.897, double.MaxValue);
        Assert.InRange(report.Objective / others.Plan(0.9, mode).Report.Objective, 0.998, 1.002);
    }

    [Fact]
    public void A_starved_recipient_gets_every_donor_in_its_reach()
    {
        var problem = Problems.Of(100, 3, (donor, recipient, _) => recipient > 0 ? 0.05 * recipient
            : donor < 2 ? 0.01
            : double.NaN);
        problem.Normalization[0] *= 10;

        var report = problem.Plan(0.8).Report;

        Assert.Equal(PlanStatus.Unreachable, report.Status);
        Assert.Equal(0.02, report.ExpectedWeights[0], 1e-5);
    }

    [Fact]
    public void Recipients_who_are_short_together_share_the_shortfall()
    {
        var problem = Problems
            .Of(10, 2, (_, recipient, _) => recipient == 0 ? 0.04 : 0.05)
            .HalfPlayed(recipient => recipient == 0 ? 0 : 0.4);

        var report = problem.Plan(1, FairnessMode.Floor).Report;

        Assert.Equal(PlanStatus.Unreachable, report.Status);
        Assert.Equal([0, 1], report.Binding.Order());
        Assert.InRange(problem.Fairness(report.ExpectedWeights, FairnessMode.Floor), 0.55, 0.6);
    }

    [Fact]
    public void A_recipient_who_is_far_ahead_gets_no_more_and_is_named()
    {
        var problem = Problems.Ring(400, 12, seed: 2).HalfPlayed(recipient => recipient == 3 ? 6 : 1);

        var report = problem.Plan(0.8).Report;

        Assert.Equal((PlanStatus.Unreachable, 3), (report.Status, report.Binding[0]));
        Assert.Equal(problem.HeadStart[3], report.ExpectedWeights[3], 1e-4);
        Assert.InRange(
            FairnessScore.Of(report.ExpectedWeights.AsSpan(4), problem.Normalization.AsSpan(4)).Value.Proportionality,
            0.8,
            1
        );
    }

    [Fact]
    public void Among_many_small_towns_the_few_recipients_out_of_reach_leave_the_rest_inside_the_band()
    {
        var random = new Random(4);
        var problem = Problems
            .Of(600, 300, (donor, recipient, _) =>
                donor / 6 == recipient / 3 ? 0.02 + (0.01 * random.Next(2)) : double.NaN
            )
            .HalfPlayed(_ => 0.8 + (0.4 * random.NextDouble()));
        int[] overdue = [7, 150, 299];
        Array.ForEach(overdue, recipient => problem.Normalization[recipient] *= 10);

        var report = problem.Plan(0.8).Report;

        Assert.Equal(PlanStatus.Unreachable, report.Status);
        Assert.Equal(overdue, report.Binding.Take(3).Order());
        Assert.All(report.Binding, recipient => Assert.Contains(recipient / 3, overdue.Select(starved => starved / 3)));
        Array.ForEach(report.Binding, recipient => problem.Normalization[recipient] = 0);
        Assert.InRange(problem.Fairness(report.ExpectedWeights), 0.795, 1);
    }

    [Fact]
    public void A_plan_that_runs_out_of_time_meets_gamma_and_says_how_far_it_is_from_the_best()
    {
        var problem = Problems.Ring(400, 12, seed: 3);

        var report = problem.Plan(1, options: new PlanOptions { TimeLimit = TimeSpan.Zero }).Report;

        Assert.Equal(PlanStatus.Stopped, report.Status);
        Assert.InRange(problem.Fairness(report.ExpectedWeights), 0.9995, 1);
        Assert.Contains("Gamma is met, and the weight is within", Assert.Single(report.Warnings));
        Assert.True(report.Bound >= problem.Plan(1).Report.Objective);
    }

    [Fact]
    public void A_cancelled_plan_throws() =>
        Assert.Throws<OperationCanceledException>(() =>
            Problems
                .Ring(50, 12, seed: 3)
                .Plan(1, options: new PlanOptions { Cancellation = new CancellationToken(true) })
        );

    [Theory]
    [InlineData(0, 3, 0.1)]
    [InlineData(3, 0, 0.1)]
    [InlineData(3, 3, 0)]
    public void A_region_with_nothing_to_match_has_an_empty_optimal_plan(int donors, int recipients, double weight)
    {
        var report = Problems.Of(donors, recipients, (_, _, _) => weight).Plan(0.8).Report;

        Assert.Equal((PlanStatus.Optimal, 0), (report.Status, report.Objective));
    }
}
