using System.Runtime.CompilerServices;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// Adds to the Hessian the terms of the donor whom the value function last solved. The Hessian of a log-sum-exp is the
/// covariance of its choice. These terms approximate it, which can slow the search but cannot bias its result.
/// </summary>
internal sealed class DonorHessian(MatchingProblem problem, int maxDegree, Hessian hessian)
{
    /// <summary>Slopes below this are left out, which keeps the Hessian sparse.</summary>
    private const double NegligibleSlope = 1e-5;

    // The entries of the term being built. Each is written first and kept by the count, which saves a branch.
    private readonly int[] members = new int[maxDegree];
    private readonly double[] values = new double[maxDegree];
    private readonly double[] slopes = new double[maxDegree];
    private readonly double[] masses = new double[maxDegree];

    /// <summary>
    /// At [t × options + option], the option's expected weight from day t on, if the donor is free then.
    /// </summary>
    private double[] weightsAhead = [];

    /// <summary>
    /// Adds one categorical draw among the edges, with about the slopes of all the donor's days in the period together.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddChoiceOfRecipient(int donor, DonorOptions donorOptions, OptionTotals[] totals, double factor)
    {
        var recipients = problem.Graph.Recipients(donor);
        var weights = problem.Graph.Weights(donor, 0);
        var poolEdges = donorOptions.PoolEdges;
        var poolShares = donorOptions.PoolShares;
        var firstCell = donorOptions.Period.FirstCell;
        var pool = totals[DonorOptions.Pool];
        var size = 0;
        for (var place = 0; place < poolEdges.Length; place++)
        {
            var share = poolShares[place];
            var slope = share * (pool.Slope + ((1 - share) * (pool.Chance - pool.Slope)));
            members[size] = firstCell + recipients[poolEdges[place]];
            values[size] = weights[poolEdges[place]];
            slopes[size] = slope;
            masses[size] = pool.Chance * share;
            size += slope > NegligibleSlope ? 1 : 0;
        }

        var pooled = size;
        for (var option = 1; option < donorOptions.Wait; option++)
        {
            var total = totals[option];
            if (total.Slope > NegligibleSlope)
            {
                members[size] = firstCell + recipients[donorOptions.OtherEdges[option - 1]];
                values[size] = total.WeightedSlope / total.Slope;
                slopes[size] = total.Slope;
                masses[size] = total.Slope;
                size++;
            }
        }

        if (size > 1)
        {
            if (size > pooled)
            {
                FitMasses(size);
            }

            hessian.AddCovariance(members.AsSpan(0, size), values, masses, factor);
        }
    }

    /// <summary>
    /// Adds a rank-one term for each day on which the donor might either wait or be notified. Its vector is the change
    /// in expected weights between the two: what a notification gives, less the later ones that it rules out.
    /// </summary>
    /// <param name="free">The chance that the donor is free on each day.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddChoiceOfDay(int donor, DonorOptions donorOptions, double[] free, double factor)
    {
        var options = donorOptions.Wait;
        var k = problem.GapOf(donor);
        if (weightsAhead.Length < (problem.Days + k + 1) * options)
        {
            weightsAhead = new double[(problem.Days + k + 1) * options];
        }

        weightsAhead.AsSpan(problem.Days * options, k * options).Clear();
        var change = weightsAhead.AsSpan((problem.Days + k) * options, options);
        for (var day = problem.Days - 1; day >= problem.FirstDay[donor]; day--)
        {
            var moments = donorOptions.MomentsOn(day);
            var weights = problem.Graph.Weights(donor, day);
            var waits = moments[^1].Chance;
            var waitSlope = moments[^1].OwnSlope;
            var notificationsMoved = 0.0;
            for (var option = 0; option < options; option++)
            {
                var weight = option == DonorOptions.Pool ? 1 : weights[donorOptions.OtherEdges[option - 1]];
                var afterWaiting = weightsAhead[((day + 1) * options) + option];
                var afterNotifying = weightsAhead[((day + k) * options) + option];
                weightsAhead[(day * options) + option] =
                    (moments[option].Chance * weight) + (waits * afterWaiting) + ((1 - waits) * afterNotifying);
                change[option] =
                    waitSlope > 0
                        ? (moments[option].CrossSlope / waitSlope * weight) + afterNotifying - afterWaiting
                        : 0;
                notificationsMoved += weight > 0 ? Math.Abs(change[option]) / weight : 0;
            }

            if (free[day] * waitSlope * notificationsMoved * notificationsMoved > 10 * NegligibleSlope)
            {
                AddRankOne(donor, donorOptions, change, factor * free[day] * waitSlope);
            }
        }
    }

    /// <summary>
    /// Fixed-point steps towards c (1 − c / Σc) = slope. The pool's masses c meet that when it is alone.
    /// </summary>
    private void FitMasses(int size)
    {
        for (var round = 0; round < 3; round++)
        {
            var total = 0.0;
            foreach (var mass in masses.AsSpan(0, size))
            {
                total += mass;
            }

            for (var place = 0; place < size; place++)
            {
                masses[place] = slopes[place] * total / Math.Max(total - masses[place], 1e-9 * total);
            }
        }
    }

    /// <summary>Spreads a change by option over the recipients, and adds its outer product.</summary>
    private void AddRankOne(int donor, DonorOptions donorOptions, ReadOnlySpan<double> change, double factor)
    {
        var recipients = problem.Graph.Recipients(donor);
        var weights = problem.Graph.Weights(donor, 0);
        var size = 0;
        for (var place = 0; place < donorOptions.PoolEdges.Length; place++)
        {
            var edge = donorOptions.PoolEdges[place];
            var share = donorOptions.PoolShares[place];
            members[size] = recipients[edge];
            values[size] = change[DonorOptions.Pool] * share * weights[edge];
            size += share > NegligibleSlope ? 1 : 0;
        }

        for (var option = 1; option < change.Length; option++)
        {
            members[size] = recipients[donorOptions.OtherEdges[option - 1]];
            values[size] = change[option];
            size += change[option] != 0 ? 1 : 0;
        }

        hessian.AddRankOne(members.AsSpan(0, size), values, factor);
    }
}
