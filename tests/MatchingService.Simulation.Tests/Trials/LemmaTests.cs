using MatchingService.Core;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Paper;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Core.Tests.Planning;
using MatchingService.Simulation.Trials;
using MathNet.Numerics.Statistics;

namespace MatchingService.Simulation.Tests.Trials;

/// <summary>The paper's lemmas on seeded random graphs. A sampled figure may stray by five standard errors.</summary>
public class LemmaTests
{
    private const int Trials = 4000;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 20)];

    [Theory, MemberData(nameof(Seeds))]
    public void Max_equals_opt_at_gamma_0_under_fixed_timing(int seed)
    {
        var results = Play.Results(
            SmallProblems.Draw(seed, Timing.Fixed),
            trials: 4,
            new(PolicyName.Max),
            new(PolicyName.Opt, 0)
        );

        Assert.Equal(PlanStatus.Optimal, results[1].Plan.Status);
        Assert.Equal(results[0].Weight, results[1].Weight, 1e-9);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_lp_bounds_what_opt_expects(int seed)
    {
        var problem = SmallProblems.Draw(seed, TimingOf(seed), donors: 4, recipients: 2, days: 3);
        double Objective(PolicyName name, double[] probability)
        {
            var report = Planner
                .Plan(new(name, GammaOf(seed)), problem with { Probability = probability }, new())
                .Report;
            Assert.Equal(PlanStatus.Optimal, report.Status);
            return report.Objective;
        }

        var expected = SmallProblems
            .Outcomes(problem)
            .Sum(outcome => outcome.Chance * Objective(PolicyName.Opt, outcome.Open));

        Assert.InRange(expected, 0, Objective(PolicyName.NAdapLp, problem.Probability) + 1e-7);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Nadaplp_matches_an_edge_with_chance_alpha_x(int seed)
    {
        var problem = SmallProblems.Draw(seed, TimingOf(seed));
        var plan = Planner.Plan(
            new(PolicyName.NAdapLp, GammaOf(seed), seed % 7 == 0 ? Alpha.Parse("1/(2D)") : null),
            problem,
            new()
        );
        var (program, x) = EdgeLp.Solve(EdgeProgram.OfMatches(problem, GammaOf(seed)), new());

        var counts = Play.Trials(problem, plan.Policy, Trials)
            .SelectMany(trial => trial.Sent)
            .CountBy(sent => sent)
            .ToDictionary();

        Assert.False(plan.Report.AlphaWasLowered);
        foreach (var slot in program.Slots)
        {
            for (var variable = slot.First; variable < slot.End; variable++)
            {
                var chance = plan.Report.Alpha.Value * x[variable];
                counts.Remove((slot.Donor, slot.Day, program.Variables[variable].Recipient), out var count);
                Assert.Equal(
                    chance,
                    (double)count / Trials,
                    (5 * Math.Sqrt(Math.Abs(chance * (1 - chance)) / Trials)) + (1.0 / Trials)
                );
            }
        }

        Assert.Empty(counts);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_default_alpha_is_the_largest_valid_one(int seed)
    {
        var problem = SmallProblems.Draw(seed, TimingOf(seed));
        var plan = Planner.Plan(new(PolicyName.NAdapLp, GammaOf(seed)), problem, new());

        var fullest = Enumerable
            .Range(0, problem.Graph.DonorCount)
            .SelectMany(donor => plan.PreMatches.Of(donor).ToArray().GroupBy(preMatch => preMatch.Day))
            .Max(day => day.Sum(preMatch => preMatch.Probability));

        Assert.Equal(1, fullest, 1e-7);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Nadapopt_is_proportional_in_expectation_and_at_least_as_good_as_nadaplp(int seed)
    {
        var problem = SmallProblems.Draw(seed, Timing.Fixed);
        var best = Planner.Plan(new(PolicyName.NAdapOpt, GammaOf(seed)), problem, new());
        var scaled = Planner.Plan(new(PolicyName.NAdapLp, GammaOf(seed)), problem, new());

        Assert.InRange(
            FairnessScore.Of(best.Report.ExpectedWeights, problem.Normalization).Value.Proportionality,
            GammaOf(seed) - 1e-7,
            1
        );
        Assert.InRange(scaled.Report.ExpectedWeights.Sum(), 0, best.Report.ExpectedWeights.Sum() + 1e-9);
        foreach (var plan in new[] { best, scaled })
        {
            Assert.All(Sampled(problem, plan.Policy).Zip(plan.Report.ExpectedWeights), pair =>
                Assert.Equal(pair.Second, pair.First.Mean, pair.First.Margin)
            );
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Adaptmatch_makes_every_match_that_nadapopt_makes(int seed)
    {
        var problem = SmallProblems.Draw(seed, Timing.Fixed);
        IEnumerable<List<(int, int, int)>> Sent(PolicyName name) =>
            Play.Trials(problem, Planner.Plan(new(name, GammaOf(seed)), problem, new()).Policy, trials: 200)
                .Select(trial => trial.Sent);

        Assert.All(Sent(PolicyName.NAdapOpt).Zip(Sent(PolicyName.AdaptMatch)), trial =>
            Assert.Empty(trial.First.Except(trial.Second))
        );
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Randmax_keeps_the_floor_gamma(int seed)
    {
        var problem = SmallProblems.Draw(seed, TimingOf(seed));

        Assert.All(Sampled(problem, new RandMax(GammaOf(seed))).Zip(problem.Normalization), pair =>
            Assert.InRange(GammaOf(seed) * pair.Second, 0, pair.First.Mean + pair.First.Margin)
        );
    }

    [Fact]
    public void Randmax_is_not_gamma_proportional_as_the_paper_claims()
    {
        var result = Play.Results(
            SmallProblems.OneDay([1, 1], [0.9, 1]),
            trials: 20_000,
            new PolicySpec(PolicyName.RandMax, 0.5)
        )[0];

        Assert.Equal(1 / 3.0, result.Fairness.Value.Proportionality, 0.02);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void No_policy_breaks_k_or_picks_a_closed_recipient(int seed)
    {
        var forecast = SmallProblems.Draw(seed, TimingOf(seed));
        var known = forecast with { Probability = new TrialDraws(forecast.Probability, new()).Availability(trial: 0) };
        foreach (
            var spec in Play
                .WithoutDistances.Select(name => new PolicySpec(name, 0.3))
                .Where(spec => spec.IsDefinedFor(forecast.Timing))
        )
        {
            var problem = spec.Name == PolicyName.Opt ? known : forecast;
            var plan = Planner.Plan(spec, problem, new());
            Assert.NotEqual(PlanStatus.Fallback, plan.Report?.Status);
            foreach (var (open, weights, sent) in Play.Trials(problem, plan.Policy, trials: 50))
            {
                Assert.All(sent, match => Assert.Equal(1, open[(match.Day * 3) + match.Recipient]));
                Assert.All(sent, match =>
                    Assert.True(
                        match.Day - problem.FirstDay[match.Donor] is >= 0 and var since && since % problem.DayStep == 0
                    )
                );
                Assert.All(sent, match =>
                    Assert.Single(sent, other =>
                        other.Donor == match.Donor && Math.Abs(other.Day - match.Day) < problem.K
                    )
                );

                // A matching that broke K would lose weight when played.
                Assert.True(spec.Name != PolicyName.Opt || Math.Abs(plan.Report.Objective - weights.Sum()) < 1e-9);
            }
        }
    }

    private static Timing TimingOf(int seed) => seed < 10 ? Timing.Fixed : Timing.Flexible;

    private static double GammaOf(int seed) => seed % 5 / 4.0;

    private static IEnumerable<(double Mean, double Margin)> Sampled(MatchingProblem problem, Policy policy)
    {
        var trials = Play.Trials(problem, policy, Trials).Select(trial => trial.Weights).ToList();
        return problem
            .Normalization.Select(
                (_, recipient) => trials.Select(weights => weights[recipient]).MeanStandardDeviation()
            )
            .Select(sample => (sample.Mean, (5 * sample.StandardDeviation / Math.Sqrt(Trials)) + 1e-9));
    }
}
