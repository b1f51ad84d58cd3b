using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning;

public class PlannerTests
{
    private static readonly PolicySpec AdaptMatch = new(PolicyName.AdaptMatch, 0.6);
    private static readonly MatchingProblem Problem = SmallProblems.Draw(1, Timing.Fixed);

    // x* is 1/2 on each edge, so each would be pre-matched for certain at α = 1.
    private static readonly MatchingProblem TwoCoinFlips = SmallProblems.OneDay([0.5, 0.5], [1, 1]);

    [Fact]
    public void A_graph_past_the_limit_falls_back_and_one_at_the_limit_does_not()
    {
        Assert.Equal(
            PlanStatus.Optimal,
            Planner.Plan(AdaptMatch, TwoCoinFlips, new() { MaxEdgeDays = 2 }).Report.Status
        );
        AssertFallback(
            Planner.Plan(AdaptMatch, TwoCoinFlips, new() { MaxEdgeDays = 1 }),
            "2 edge-days, and the limit is 1"
        );
    }

    [Fact]
    public void Running_out_of_time_falls_back() =>
        AssertFallback(Planner.Plan(AdaptMatch, Problem, new() { TimeLimit = TimeSpan.Zero }), "time limit");

    [Fact]
    public void A_weight_that_is_no_number_falls_back() =>
        AssertFallback(Planner.Plan(AdaptMatch, SmallProblems.OneDay([1], [double.NaN]), new()), "not a finite number");

    [Fact]
    public void A_fault_in_priced_falls_back_too() =>
        AssertFallback(
            Planner.Plan(AdaptMatch with { Name = PolicyName.Priced }, Problem with { Probability = [] }, new()),
            "priced has no plan"
        );

    [Fact]
    public void A_timing_that_the_paper_does_not_define_falls_back() =>
        AssertFallback(Planner.Plan(AdaptMatch, Problem with { Timing = Timing.Flexible }, new()), "fixed timing only");

    [Fact]
    public void Opt_does_not_plan_on_a_forecast() =>
        AssertFallback(Planner.Plan(AdaptMatch with { Name = PolicyName.Opt }, TwoCoinFlips, new()), "availability");

    [Fact]
    public void Cancelling_is_not_a_failure_to_fall_back_from() =>
        Assert.Throws<OperationCanceledException>(() =>
            Planner.Plan(AdaptMatch, Problem, new() { Cancellation = new CancellationToken(canceled: true) })
        );

    [Theory]
    [InlineData(null, 0.5, false)]
    [InlineData("0.3", 0.3, false)]
    [InlineData("0.5", 0.5, false)]
    [InlineData("1/D", 0.5, false)]
    [InlineData("1/(2D)", 0.25, false)]
    [InlineData("0.9", 0.5, true)]
    public void Alpha_is_played_as_asked_or_lowered_with_a_warning(string? asked, double played, bool lowered)
    {
        var plan = Planner.Plan(
            new(PolicyName.NAdapLp, 1, asked is null ? null : Alpha.Parse(asked)),
            TwoCoinFlips,
            new()
        );

        Assert.Equal(played, plan.Report.Alpha.Value, 1e-9);
        Assert.Equal(lowered, plan.Report.AlphaWasLowered);
        Assert.Equal(lowered, plan.Report.Warnings.Any(warning => warning.Contains("largest valid one, 0.5,")));
        Assert.Equal(1, plan.Report.Objective, 1e-9);
        Assert.All(plan.PreMatches.Of(0).ToArray(), preMatch => Assert.Equal(played, preMatch.Probability, 1e-9));
    }

    [Fact]
    public void A_plan_makes_up_for_a_head_start()
    {
        var problem = SmallProblems.OneDay([1, 1], [1, 0.5], [1, 0.5]) with
        {
            Normalization = [1, 1],
            HeadStart = [1, 0],
        };

        var report = Planner.Plan(new(PolicyName.NAdapOpt, 1), problem, new()).Report;

        Assert.Equal(PlanStatus.Optimal, report.Status);
        Assert.Equal([1.0, 1.0], report.ExpectedWeights, (left, right) => Math.Abs(left - right) < 1e-7);
    }

    [Fact]
    public void A_head_start_that_puts_gamma_out_of_reach_is_reported_with_who_is_behind()
    {
        var problem = SmallProblems.OneDay([1, 1], [1, 0.5], [1, 0.5]) with
        {
            Normalization = [1, 1],
            HeadStart = [4, 0],
        };

        var report = Planner.Plan(new(PolicyName.NAdapOpt, 0.8), problem, new()).Report;

        Assert.Equal(PlanStatus.Unreachable, report.Status);
        Assert.Equal(0.8 - 0.25, report.WorstViolation, 1e-7);
        Assert.Equal([1], report.Binding);
        Assert.Contains("0.25", Assert.Single(report.Warnings));
    }

    [Fact]
    public void A_plan_that_matches_nobody_says_so()
    {
        var problem = SmallProblems.OneDay([1, 0], [1, 1]) with { Normalization = [1, 1] };

        Assert.Contains(
            "empty matching",
            Assert.Single(Planner.Plan(new(PolicyName.NAdapOpt, 0.5), problem, new()).Report.Warnings)
        );
    }

    [Fact]
    public void A_period_with_nobody_due_has_an_empty_plan()
    {
        var plan = Planner.Plan(new(PolicyName.NAdapLp), TwoCoinFlips with { FirstDay = [1] }, new());

        Assert.Equal(
            (PlanStatus.Optimal, 0.0, 0),
            (plan.Report.Status, plan.Report.Objective, plan.PreMatches.Of(0).Length)
        );
    }

    private static void AssertFallback(Plan plan, string cause)
    {
        Assert.Equal(PlanStatus.Fallback, plan.Report.Status);
        Assert.Contains(cause, Assert.Single(plan.Report.Warnings));
        Assert.Null(plan.PreMatches);
        var donor = new DonorDay(0, 0, [0, 1], [1, 2], [true, true]);
        Assert.Equal(0.6 / 2, Assert.IsType<RandMax>(plan.Policy).Propensity(donor, edge: 0), 1e-12);
    }
}
