using System.Runtime.ExceptionServices;
using MatchingService.Core;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;

namespace MatchingService.Simulation.Trials;

/// <summary>
/// Plays policies through a scenario many times, all on the same draws, with the service's own policy code.
/// </summary>
internal sealed class Simulator
{
    private const int TrialsInMemory = 1024;
    private const int DrawsForNormalization = 64;

    private readonly Scenario scenario;
    private readonly SimulationOptions options;
    private readonly TrialDraws draws;
    private readonly MatchingProblem problem;
    private readonly Lock progressLock = new();
    private long stepsDone;
    private long steps;

    private Simulator(Scenario scenario, SimulationOptions options)
    {
        this.scenario = scenario;
        this.options = options;
        draws = new TrialDraws(scenario.Availability, options);
        problem = scenario.Problem with { Normalization = ExpectedNormalization() };
    }

    /// <exception cref="BadInputException">A policy is not defined for the timing, or its α is too large.</exception>
    public static SimulationResult Run(Scenario scenario, IReadOnlyList<PolicySpec> policies, SimulationOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Trials, 1);
        if (policies.FirstOrDefault(spec => !spec.IsDefinedFor(scenario.Problem.Timing)) is { } undefined)
        {
            throw new BadInputException(
                $"{undefined.Name.ToText()} is defined for fixed timing only; "
                    + "under flexible timing use nadaplp or priced."
            );
        }

        if (scenario.Calendar is not null && policies.Any(spec => spec.Name == PolicyName.Opt))
        {
            throw new BadInputException(
                "opt knows nothing of visit dates, slots, values or a daily limit. Use priced."
            );
        }

        if (scenario.Problem.Graph.EdgeDistancesKm is null && policies.Any(spec => spec.Name == PolicyName.Usual))
        {
            throw new BadInputException(
                "usual needs distances, which a scenario file lacks. Give it a city or places."
            );
        }

        return new Simulator(scenario, options).Compare(policies);
    }

    // Under caps m_v has no closed form where availability is uncertain, so it is a mean over the first trials' draws.
    private double[] ExpectedNormalization()
    {
        if (options.Realization == Realization.Each && scenario.Calendar is null)
        {
            return scenario.Problem.Normalization;
        }

        var count = draws.IsSameEveryTrial ? 1 : Math.Min(options.Trials, DrawsForNormalization);
        var byDraw = InParallel(count, trial => scenario.NormalizationGiven(draws.Availability(trial)));
        return [.. byDraw[0].Select((_, recipient) => byDraw.Average(normalization => normalization[recipient]))];
    }

    private SimulationResult Compare(IReadOnlyList<PolicySpec> policies)
    {
        var max = policies.FirstOrDefault(spec => spec.Name == PolicyName.Max) ?? new PolicySpec(PolicyName.Max);
        var played = policies.Append(max).Distinct().ToList();
        var programs = played.Where(PlansOnce).Select(ProgramOf).Distinct().ToList();
        steps = programs.Sum(StepsToPlan) + played.Sum(spec => options.Trials * StepsToPlay(spec));

        var plans = programs.Zip(InParallel(programs.Count, program => PlanOnce(programs[program]))).ToDictionary();
        var results = played.ToDictionary(
            spec => spec,
            spec => Play(spec, PlansOnce(spec) ? AsPlanOf(spec, plans[ProgramOf(spec)]) : null)
        );
        var maxWeight = results[max].Weight;
        return new SimulationResult(
            scenario,
            options,
            problem.Normalization,
            [
                .. policies.Select(spec =>
                    results[spec] with
                    {
                        WeightVsMax = maxWeight > 0 ? results[spec].Weight / maxWeight : null,
                    }
                ),
            ]
        );
    }

    private bool PlansOnce(PolicySpec spec) => spec.Name == PolicyName.Opt ? draws.IsSameEveryTrial : !PlansDaily(spec);

    private bool PlansDaily(PolicySpec spec) => spec.Name == PolicyName.Priced && options.Replan == Replan.Daily;

    // adaptmatch plays the pre-matches of nadapopt, so the two share one solve.
    private static PolicySpec ProgramOf(PolicySpec spec) =>
        spec.Name == PolicyName.AdaptMatch ? spec with { Name = PolicyName.NAdapOpt } : spec;

    private static Plan AsPlanOf(PolicySpec spec, Plan plan) =>
        plan.PreMatches is { } table ? plan with { Policy = Planner.Restore(spec, table) } : plan;

    private Plan PlanOnce(PolicySpec spec)
    {
        var plan = Planner.Plan(
            spec,
            spec.Name == PolicyName.Opt ? InHindsight(draws.Availability(trial: 0)) : problem,
            LimitsOf(spec)
        );
        if (plan.Report is { AlphaWasLowered: true, Alpha: { } largest })
        {
            throw new BadInputException(
                $"alpha {spec.Alpha} is too large for nadaplp at gamma {spec.Gamma} on {scenario.Name}: "
                    + $"the largest valid alpha is {Alpha.RoundDown(largest)}."
            );
        }

        Advance(StepsToPlan(spec));
        return plan;
    }

    private PolicyResult Play(PolicySpec spec, Plan? plan)
    {
        var tally = new Tally(spec, problem.Normalization, plan?.Report);
        foreach (var trials in Enumerable.Range(0, options.Trials).Chunk(TrialsInMemory))
        {
            Array.ForEach(InParallel(trials.Length, index => PlayTrial(spec, plan?.Policy, trials[index])), tally.Add);
        }

        return tally.ToResult();
    }

    private TrialOutcome PlayTrial(PolicySpec spec, Policy? planned, int number)
    {
        var realization = draws.Availability(number);
        var trial = new Trial(scenario, realization, draws.PolicySeed(number));
        var reports = new List<PlanReport>();
        Policy PlanFor(MatchingProblem days)
        {
            var plan = Planner.Plan(spec, days, LimitsOf(spec) with { WarmPrices = reports.LastOrDefault()?.Prices });
            reports.Add(plan.Report!);
            Advance(StepsToPlan(spec));
            return plan.Policy;
        }

        if (PlansDaily(spec))
        {
            while (!trial.IsOver)
            {
                var today = trial.Remaining().WithMargins(problem.Graph.DonorCount, problem.Days);
                trial.PlayDay(PlanFor(today), plannedOn: trial.Day);
            }
        }
        else
        {
            trial.PlayToEnd(planned ?? PlanFor(InHindsight(realization)));
        }

        Advance(1);
        var filled = trial.Slots?.FilledShares();
        var realized = FairnessScore.Of(trial.Weights, Tally.WithoutFull(NormalizationOf(realization), filled));
        return new TrialOutcome(trial.Weights, realized?.Proportionality, reports)
        {
            Value = trial.Value,
            FilledShares = filled,
        };
    }

    private MatchingProblem InHindsight(double[] realization) =>
        problem with
        {
            Probability = realization,
            Normalization = NormalizationOf(realization),
        };

    private double[] NormalizationOf(double[] realization) =>
        options.Replan == Replan.Daily ? scenario.NormalizationGiven(realization) : problem.Normalization;

    private PlanOptions LimitsOf(PolicySpec spec) =>
        new()
        {
            TimeLimit = options.TimeLimit ?? TimeSpan.FromSeconds(spec.Name == PolicyName.Opt ? 10 : 600),
            MaxEdgeDays = options.MaxEdgeDays,
            Cancellation = options.Cancellation,
        };

    // Progress counts in trials, and a plan takes about as long as a few hundred of them.
    private static long StepsToPlan(PolicySpec spec) => spec.IsMyopic ? 0 : 200;

    private long StepsToPlay(PolicySpec spec) => 1 + (StepsToPlan(spec) * PlansPerTrial(spec));

    private int PlansPerTrial(PolicySpec spec) =>
        PlansOnce(spec) ? 0
        : PlansDaily(spec) ? problem.Days
        : 1;

    private void Advance(long done)
    {
        lock (progressLock)
        {
            stepsDone += done;
            options.Progress?.Invoke((double)stepsDone / steps);
        }
    }

    private T[] InParallel<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        var failures = new ExceptionDispatchInfo?[count];
        Parallel.For(
            0,
            count,
            new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation },
            (index, loop) =>
            {
                try
                {
                    results[index] = work(index);
                }
                catch (Exception exception)
                {
                    // Break still runs the earlier items, so the failure reported is the first in order, whatever the
                    // threads do.
                    failures[index] = ExceptionDispatchInfo.Capture(exception);
                    loop.Break();
                }
            }
        );
        Array.Find(failures, failure => failure is not null)?.Throw();
        return results;
    }
}
