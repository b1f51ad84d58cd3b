using MatchingService.Core;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Core.Tests.Planning;
using MatchingService.Simulation.Reports;
using MatchingService.Simulation.Scenarios;
using MatchingService.Simulation.Trials;

namespace MatchingService.Simulation.Tests.Trials;

public class SimulatorTests
{
    private static readonly PolicySpec Rand = new(PolicyName.Rand);

    // The event opens on half of all days. On the others, rand would have given it nothing.
    private static readonly Scenario BankAndEvent = Play.ScenarioOf(
        SmallProblems.OneDay([1, 0.5], [.. Enumerable.Repeat(new[] { 1.0, 1.0 }, 400)])
    );

    [Fact]
    public void Every_policy_meets_the_same_availability()
    {
        var results = Play.Results(
            SmallProblems.OneDay([0.5], [1]),
            trials: 101,
            Rand,
            new(PolicyName.Max),
            new(PolicyName.AdaptMatch),
            new(PolicyName.Opt)
        );

        Assert.InRange(results[0].Weight, 0.3, 0.7);
        Assert.All(results, result =>
            Assert.Equal((results[0].Weight, 1.0), (result.Weight, result.WeightVsMax.Value))
        );
    }

    [Fact]
    public void A_fixed_realization_is_measured_by_what_rand_expects_under_it()
    {
        var runs = Enumerable
            .Range(0, 8)
            .Select(seed =>
                Simulator.Run(BankAndEvent, [Rand], new() { Realization = Realization.Fixed, Seed = (ulong)seed })
            )
            .ToList();

        Assert.Equal([0.0, 200.0], runs.Select(run => run.Normalization[1]).Distinct().Order());
        Assert.All(runs, run => Assert.InRange(run.Results[0].Fairness.Value.Proportionality, 0.95, 1));
    }

    [Fact]
    public void Under_daily_replanning_a_recipient_that_never_opened_is_owed_nothing()
    {
        double? Realized(Replan replan) =>
            Simulator.Run(BankAndEvent, [Rand], new() { Replan = replan }).Results[0].RealizedProportionality;

        Assert.InRange(Realized(Replan.Never).Value, 0.1, 0.25);
        Assert.InRange(Realized(Replan.Daily).Value, 0.9, 1);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(7)]
    public void Each_morning_sees_today_and_the_past_but_only_forecasts_of_the_future(int seed)
    {
        var problem = SmallProblems.Draw(seed, seed % 2 == 0 ? Timing.Fixed : Timing.Flexible);
        var open = new TrialDraws(problem.Probability, new()).Availability(trial: 0);
        var firstFree = problem.FirstDay.ToArray();
        var trial = new Trial(Play.ScenarioOf(problem), open, seed: 1)
        {
            Notified = (donor, day, _) => firstFree[donor] = day + problem.K,
        };
        MatchingProblem ahead = null;
        for (var day = 0; day < problem.Days; day++)
        {
            ahead = trial.Remaining();

            Assert.Equal(problem.Days - day, ahead.Days);
            Assert.Equal(
                [.. open[(day * 3)..((day + 1) * 3)], .. problem.Probability[((day + 1) * 3)..]],
                ahead.Probability
            );
            Assert.Equal(trial.Weights, ahead.HeadStart);
            Assert.Equal(problem.Graph.Weights(0, problem.Days - 1), ahead.Graph.Weights(0, ahead.Days - 1));
            Assert.Equal(
                firstFree.Select(free =>
                    Enumerable
                        .Range(day, ahead.Days)
                        .TakeWhile(later => later < free || (later - free) % problem.DayStep != 0)
                        .Count()
                ),
                ahead.FirstDay
            );
            trial.PlayDay(new Max(), plannedOn: day);
        }

        Assert.Equal(Normalization.Exact(problem with { Probability = open }), ahead.Normalization);
    }

    [Fact]
    public void Only_priced_plans_again_each_day()
    {
        var scenario = Play.ScenarioOf(SmallProblems.Draw(1, Timing.Fixed));

        var results = Simulator
            .Run(
                scenario,
                [new(PolicyName.Priced), new(PolicyName.AdaptMatch)],
                new() { Trials = 3, Replan = Replan.Daily }
            )
            .Results;

        Assert.Equal([3 * 6, 1], results.Select(result => result.Plan.Statuses.Values.Sum()));
    }

    [Fact]
    public void A_given_normalization_stays_and_a_priority_scales_whoever_is_open()
    {
        var scenario = new Scenario(
            "test",
            BankAndEvent.Problem,
            ["bank", "event"],
            givenNormalization: [null, 7],
            priority: [2, 2]
        );

        Assert.Equal([600, 7], scenario.Problem.Normalization, (left, right) => Math.Abs(left - right) < 1e-9);
        Assert.Equal([800, 7], scenario.NormalizationGiven([1, 0]));
    }

    [Fact]
    public void A_sampled_donor_brings_the_weight_of_all_whom_they_stand_for() =>
        Assert.Equal(
            5,
            Play.Results(
                SmallProblems.OneDay([1], [0.5]) with
                {
                    Multiplicity = [10],
                },
                trials: 1,
                new PolicySpec(PolicyName.NAdapOpt)
            )[0].Weight,
            1e-9
        );

    [Fact]
    public void Figures_from_a_fallback_are_those_of_randmax_and_carry_its_name()
    {
        var run = Simulator.Run(
            BankAndEvent,
            [new(PolicyName.AdaptMatch), new(PolicyName.RandMax)],
            new() { MaxEdgeDays = 1 }
        );

        Assert.Equal(run.Results[1].RecipientWeights, run.Results[0].RecipientWeights);
        Assert.Equal(PolicyName.RandMax, run.Results[0].Played);
        Assert.Null(run.Results[0].Plan.Objective);
        Assert.Matches("randmax .* FALLBACK from adaptmatch", ResultTable.Write([run]));
        Assert.Equal("randmax", Assert.Single(Series.Of(run.Results)).Label);
    }

    [Fact]
    public void One_failed_plan_among_many_marks_the_result()
    {
        PlanReport good = new(PlanStatus.Optimal, 9, 10, 1),
            failed = Planner.Fallback(new(PolicyName.Priced), "the cause").Report;

        var summary = PlanSummary.Of([
            [good, good],
            [good, failed],
        ]);

        Assert.Equal((PlanStatus.Fallback, 9, 0.1), (summary.Status, summary.Objective, summary.Gap));
        Assert.Contains("the cause", Assert.Single(summary.Warnings));
    }

    [Fact]
    public void Progress_rises_to_exactly_1()
    {
        var shares = new List<double>();

        Simulator.Run(
            Play.ScenarioOf(SmallProblems.Draw(1, Timing.Fixed)),
            [.. Play.WithoutDistances.Select(name => new PolicySpec(name, 0.2))],
            new()
            {
                Trials = 2,
                Replan = Replan.Daily,
                Progress = shares.Add,
            }
        );

        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);
    }

    [Fact]
    public void A_run_can_be_cancelled_midway()
    {
        using var cancellation = new CancellationTokenSource();

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Simulator.Run(
                BankAndEvent,
                [Rand],
                new()
                {
                    Trials = 1_000_000,
                    Cancellation = cancellation.Token,
                    Progress = _ => cancellation.Cancel(),
                }
            )
        );
    }
}
