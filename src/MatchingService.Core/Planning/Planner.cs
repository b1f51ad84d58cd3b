using System.Diagnostics;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Paper;
using MatchingService.Core.Planning.Priced;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning;

/// <summary>The one entry to the policies, for the service and the simulator alike.</summary>
internal static class Planner
{
    /// <summary>
    /// Always gives a policy to play. Where planning fails, runs out of time or meets too large a graph, that is
    /// <c>randmax</c> at the same γ, under a report of <see cref="PlanStatus.Fallback"/> whose warning names the cause.
    /// </summary>
    /// <exception cref="OperationCanceledException">The caller cancelled.</exception>
    public static Plan Plan(PolicySpec spec, MatchingProblem problem, PlanOptions options)
    {
        if (spec.IsMyopic)
        {
            return new Plan(Myopic(spec), null);
        }

        var clock = Stopwatch.StartNew();
        try
        {
            var plan =
                spec.Name == PolicyName.Priced
                    ? PricedPlanner.Plan(spec, problem, options)
                    : PlanPreMatches(spec, problem.WithOwedWithinSlots(), options);
            return plan with { Report = plan.Report! with { Seconds = clock.Elapsed.TotalSeconds } };
        }
        catch (Exception exception)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            return Fallback(spec, exception.GetBaseException().Message, clock.Elapsed.TotalSeconds);
        }
    }

    /// <summary>The plan for a day that must go out without one.</summary>
    public static Plan Fallback(PolicySpec spec, string cause, double seconds = 0) =>
        new(
            Myopic(spec),
            new PlanReport(PlanStatus.Fallback, 0, 0, seconds)
            {
                Warnings =
                [
                    $"{spec.Name.ToText()} has no plan, so randmax plays at gamma {spec.Gamma}: {cause.TrimEnd('.')}.",
                ],
            }
        );

    /// <summary>
    /// The policy of an earlier plan, from its <see cref="Plan.PreMatches"/>. It makes the same choices on the same
    /// draws.
    /// </summary>
    public static Policy Restore(PolicySpec spec, PreMatchTable table) =>
        spec.Name switch
        {
            PolicyName.AdaptMatch => new AdaptMatch(table, spec.Gamma),
            PolicyName.NAdapLp or PolicyName.NAdapOpt or PolicyName.Opt => new PreMatchPolicy(table, spec.Gamma),
            _ => throw new ArgumentException($"{spec.Name.ToText()} has no pre-matches.", nameof(spec)),
        };

    /// <summary>
    /// <c>rand</c>, <c>max</c> and <c>usual</c> themselves, and <c>randmax</c> at the same γ for every other policy.
    /// </summary>
    public static Policy Myopic(PolicySpec spec) =>
        spec.Name switch
        {
            PolicyName.Rand => new Rand(),
            PolicyName.Max => new Max(),
            PolicyName.Usual => new Usual(),
            _ => new RandMax(spec.Gamma),
        };

    private static Plan PlanPreMatches(PolicySpec spec, MatchingProblem problem, PlanOptions options)
    {
        if (!spec.IsDefinedFor(problem.Timing))
        {
            return Fallback(spec, "it is defined for fixed timing only");
        }

        var size = problem.CountEdgeDays();
        if (size > options.MaxEdgeDays)
        {
            return Fallback(spec, $"the graph has {size:N0} edge-days, and the limit is {options.MaxEdgeDays:N0}");
        }

        var (table, report) = spec.Name switch
        {
            PolicyName.NAdapLp => NAdapLp.Solve(spec.Gamma, spec.Alpha, problem, options),
            PolicyName.NAdapOpt or PolicyName.AdaptMatch => NAdapOpt.Solve(spec.Gamma, problem, options),
            PolicyName.Opt => Opt.Solve(spec.Gamma, problem, options),
            _ => throw new ArgumentException("it has no planner"),
        };

        // adaptmatch adds matches that its program does not count, so the program's weights are not what it expects.
        if (spec.Name == PolicyName.AdaptMatch)
        {
            report = report with { ExpectedWeights = null };
        }

        return new Plan(Restore(spec, table), report) { PreMatches = table };
    }
}
