using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced;

public class SmallRecipientTests
{
    private const int Small = 12;

    [Theory]
    [InlineData(false, false, 0)]
    [InlineData(false, true, 0)]
    [InlineData(true, false, 0)]
    [InlineData(false, false, 50)]
    [InlineData(true, false, 50)]
    public void A_small_recipient_far_behind_or_ahead_changes_nothing_for_the_others(
        bool flexible,
        bool floor,
        double share
    )
    {
        var mode = floor ? FairnessMode.Floor : FairnessMode.Proportional;
        var others = Problems
            .Ring(400, 13, seed: 1, flexible ? Timing.Flexible : Timing.Fixed, (_, recipient) =>
                recipient == Small ? 0 : 1
            )
            .HalfPlayed(_ => 1.1);
        var judged = others with { Normalization = [.. others.Normalization], HeadStart = [.. others.HeadStart] };
        (judged.Normalization[Small], judged.HeadStart[Small]) = (0.001, 0.001 * share);

        var report = WithSmall(judged, Small).Plan(0.9, mode).Report;

        Assert.Equal(PlanStatus.Unreachable, judged.Plan(0.9, mode).Report.Status);
        Assert.Equal((PlanStatus.Optimal, 0, 0), (report.Status, report.WorstViolation, report.Warnings.Count));
        Assert.InRange(others.Fairness(report.ExpectedWeights, mode), 0.8995, double.MaxValue);
        Assert.Equal(1, report.Objective / others.Plan(0.9, mode).Report.Objective, 0.002);
    }

    [Fact]
    public void A_small_recipient_whom_max_would_pass_over_gets_its_share()
    {
        var problem = Problems.Of(300, 3, (donor, recipient, _) => recipient > 0 ? 0.04 + (0.01 * recipient)
            : donor < 6 ? 0.02
            : double.NaN);

        var report = WithSmall(problem, 0).Plan(0.8).Report;

        Assert.Equal(PlanStatus.Optimal, report.Status);
        Assert.InRange(problem.Fairness(report.ExpectedWeights), 0.78, 0.82);
    }

    [Fact]
    public void Two_small_recipients_who_share_one_donor_do_not_hold_the_level_down()
    {
        var random = new Random(3);
        var problem = Problems.Of(300, 4, (donor, recipient, _) =>
            donor == 0 == recipient < 2 ? 0.1 + random.NextDouble() : double.NaN
        );
        var others = problem with { Normalization = [0, 0, .. problem.Normalization[2..]] };
        var optimum = BruteForce.Optimum(others, 0.9, FairnessMode.Proportional).Value;

        var report = WithSmall(problem, 0, 1).Plan(0.9).Report;

        Assert.InRange(problem.Plan(0.9).Report.Objective / optimum, 0, 0.95);
        Assert.Equal(PlanStatus.Optimal, report.Status);
        Assert.InRange(report.Objective / optimum, 0.995, 1.0001);
        Assert.All(report.ExpectedWeights[..2], weight => Assert.InRange(weight, 0.05, 1));
    }

    [Fact]
    public void The_status_judges_the_others_as_brute_force_does_without_the_small_recipient()
    {
        var met = 0;
        foreach (
            var (seed, mode) in Enumerable
                .Range(0, 100)
                .SelectMany(seed => Enum.GetValues<FairnessMode>().Select(mode => (seed, mode)))
        )
        {
            var random = new Random(seed);
            var problem = Problems
                .Tiny(seed)
                .HalfPlayed(recipient => recipient == 0 ? 6 * random.Next(2) : 0.8 + (0.4 * random.NextDouble()));
            var others = problem with { Normalization = [0, .. problem.Normalization[1..]] };
            if (BruteForce.Optimum(others, 0.8, mode, leastLevel: 1) is not null)
            {
                var report = WithSmall(problem, 0).Plan(0.8, mode).Report;

                Assert.Equal((seed, mode, PlanStatus.Optimal), (seed, mode, report.Status));
                Assert.InRange(others.Fairness(report.ExpectedWeights, mode), 0.7995, double.MaxValue);
                met++;
            }
        }

        Assert.InRange(met, 100, 200);
    }

    [Fact]
    public void A_margin_is_kept_where_that_is_cheap_and_never_puts_gamma_out_of_reach()
    {
        var problem = Problems.Of(100, 2, (_, recipient, _) => 0.04 + (0.01 * recipient));

        var roomy = (problem with { Margin = [0.05, 0.05] }).Plan(0.8, FairnessMode.Floor).Report;
        var tight = (problem with { Margin = [0.05, 0.05] }).Plan(1, FairnessMode.Floor).Report;

        Assert.Equal((PlanStatus.Optimal, PlanStatus.Optimal), (roomy.Status, tight.Status));
        Assert.Equal(0.85, problem.Fairness(roomy.ExpectedWeights, FairnessMode.Floor), 0.001);
        Assert.Equal(1, problem.Fairness(tight.ExpectedWeights, FairnessMode.Floor), 0.001);
    }

    private static MatchingProblem WithSmall(MatchingProblem problem, params int[] small) =>
        problem with
        {
            IsSmall = [.. Enumerable.Range(0, problem.Graph.RecipientCount).Select(small.Contains)],
        };
}
