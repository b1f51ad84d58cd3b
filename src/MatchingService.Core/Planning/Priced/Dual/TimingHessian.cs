using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// The part of ∇²g_τ that comes from the choice between a notification and none. Each of a donor's days adds a term
/// k Δ Δᵀ, where Δ is the change in all cells' loads between the two. Under caps Δ reaches every later day's cells, so
/// it is never formed: a product takes one pass backwards over the donor's days, and one forwards.
/// </summary>
internal sealed class TimingHessian(Horizon horizon)
{
    /// <summary>Chances and slopes below this are left out, which keeps the Hessian sparse.</summary>
    private const double Negligible = 1e-4;

    private readonly List<DayTerm> days = [];
    private readonly List<CellWeight> entries = [];

    /// <summary>Where each donor's days end. They start where those of the donor before end.</summary>
    private readonly List<DonorEnd> donorEnds = [];
    private readonly double[] byDay = new double[horizon.Problem.Days + horizon.Problem.LongestGap];
    private readonly double[] pushes = new double[horizon.Problem.Days];
    private int periodStart;
    private bool donorIsUndecided;

    public int Entries => entries.Count + days.Count;

    /// <summary>About the diagonal: the variance of the count of notifications in each cell's days.</summary>
    public double[] Diagonal { get; } = new double[horizon.Cells];

    public void Clear()
    {
        days.Clear();
        entries.Clear();
        donorEnds.Clear();
        Array.Clear(Diagonal);
        periodStart = 0;
    }

    /// <param name="notified">The chance of a notification, if the donor is free.</param>
    /// <param name="waitSlope">How fast that falls with the score of waiting.</param>
    public void AddDay(int day, double free, double notified, double waitSlope)
    {
        var isUndecided = free * waitSlope > Negligible;
        donorIsUndecided |= isUndecided;

        // Under flexible timing a doubt on one day carries over to the days after it.
        if (isUndecided || (donorIsUndecided && horizon.Problem.Timing == Timing.Flexible))
        {
            days.Add(
                new DayTerm
                {
                    Day = day,
                    Free = free,
                    Notified = notified,
                    Slope = free * waitSlope,
                }
            );
        }
    }

    /// <summary>
    /// Gives the days added since the last call their mean weight to each cell, given a notification.
    /// </summary>
    /// <param name="curvature">The donor's multiplicity over their τ.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndPeriod(int donor, DonorOptions options, OptionTotals[] totals, double curvature)
    {
        var terms = CollectionsMarshal.AsSpan(days)[periodStart..];
        periodStart = days.Count;
        var count = 0.0;
        var slopes = 0.0;
        foreach (var term in terms)
        {
            count += term.Free * term.Notified;
            slopes += term.Slope;
        }

        var first = entries.Count;
        if (count > Negligible)
        {
            var variance = horizon.Problem.Timing == Timing.Fixed ? slopes : count % 1 * (1 - (count % 1));
            AddEntries(donor, options, totals, curvature * variance);
        }

        foreach (ref var term in terms)
        {
            term.Slope *= curvature;
            term.FirstEntry = first;
            term.EndEntry = entries.Count;
            if (horizon.Caps.AnyLimit)
            {
                var chance = term.Free * term.Notified;
                var unit = horizon.Caps.NotificationWeight;
                Diagonal[horizon.CellOfDay(term.Day)] += curvature * chance * (1 - chance) * unit * unit;
            }
        }
    }

    public void EndDonor(int donor)
    {
        if (donorIsUndecided)
        {
            donorEnds.Add(new DonorEnd(donor, days.Count));
        }

        donorIsUndecided = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(double[] vector, double[] product)
    {
        var start = 0;
        foreach (var (donor, end) in donorEnds)
        {
            var terms = CollectionsMarshal.AsSpan(days)[start..end];
            Backwards(donor, terms, vector);
            Forwards(donor, terms, product);
            start = end;
        }
    }

    /// <summary>Sets each day's k Δ · vector. Meanwhile <see cref="byDay"/> holds the change in V_t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backwards(int donor, ReadOnlySpan<DayTerm> terms, double[] vector)
    {
        var (k, step) = (horizon.Problem.GapOf(donor), horizon.Problem.StepOf(donor));
        Array.Clear(byDay);
        var gain = 0.0;
        for (var place = terms.Length - 1; place >= 0; place--)
        {
            var term = terms[place];
            if (place == terms.Length - 1 || !term.SharesEntriesWith(terms[place + 1]))
            {
                gain = 0;
                foreach (var (cell, weight) in EntriesOf(term))
                {
                    gain += weight * vector[cell];
                }
            }

            var ofDay = horizon.Caps.AnyLimit
                ? horizon.Caps.NotificationWeight * vector[horizon.CellOfDay(term.Day)]
                : 0;
            var change = gain + ofDay + byDay[term.Day + k] - byDay[term.Day + step];
            pushes[place] = term.Slope * change;
            byDay[term.Day] = byDay[term.Day + step] + (term.Notified * change);
        }
    }

    /// <summary>
    /// Adds the loads that those moves change. Meanwhile <see cref="byDay"/> holds the change in being free.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forwards(int donor, ReadOnlySpan<DayTerm> terms, double[] product)
    {
        var (k, step) = (horizon.Problem.GapOf(donor), horizon.Problem.StepOf(donor));
        Array.Clear(byDay);
        var inPeriod = 0.0;
        for (var place = 0; place < terms.Length; place++)
        {
            var term = terms[place];
            var notifications = pushes[place] + (byDay[term.Day] * term.Notified);
            byDay[term.Day + k] += notifications;
            byDay[term.Day + step] += byDay[term.Day] - notifications;
            inPeriod += notifications;
            if (horizon.Caps.AnyLimit)
            {
                product[horizon.CellOfDay(term.Day)] += horizon.Caps.NotificationWeight * notifications;
            }

            if (place == terms.Length - 1 || !term.SharesEntriesWith(terms[place + 1]))
            {
                foreach (var (cell, weight) in EntriesOf(term))
                {
                    product[cell] += weight * inPeriod;
                }

                inPeriod = 0;
            }
        }
    }

    private Span<CellWeight> EntriesOf(in DayTerm term) =>
        CollectionsMarshal.AsSpan(entries)[term.FirstEntry..term.EndEntry];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEntries(int donor, DonorOptions options, OptionTotals[] totals, double variance)
    {
        var recipients = horizon.Problem.Graph.Recipients(donor);
        var weights = horizon.Problem.Graph.Weights(donor, 0);
        var firstCell = options.Period.FirstCell;
        var count = 0.0;
        foreach (var total in totals.AsSpan(0, options.Wait))
        {
            count += total.Chance;
        }

        var poolShare = totals[DonorOptions.Pool].Chance / count;
        for (var place = 0; place < options.PoolEdges.Length; place++)
        {
            var edge = options.PoolEdges[place];
            var share = poolShare * options.PoolShares[place];
            if (share > Negligible)
            {
                AddEntry(firstCell + recipients[edge], share * weights[edge], variance);
            }
        }

        for (var option = 1; option < options.Wait; option++)
        {
            if (totals[option].Chance > Negligible * count)
            {
                AddEntry(
                    firstCell + recipients[options.OtherEdges[option - 1]],
                    totals[option].Weight / count,
                    variance
                );
            }
        }
    }

    private void AddEntry(int cell, double weight, double variance)
    {
        entries.Add(new CellWeight(cell, weight));
        Diagonal[cell] += variance * weight * weight;
    }

    private readonly record struct DonorEnd(int Donor, int End);

    private readonly record struct CellWeight(int Cell, double Weight);

    private record struct DayTerm(int Day, double Free, double Notified, double Slope, int FirstEntry, int EndEntry)
    {
        public readonly bool SharesEntriesWith(in DayTerm other) =>
            FirstEntry == other.FirstEntry && EndEntry == other.EndEntry;
    }
}
