using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;

namespace MatchingService.Core.Policies;

/// <summary>One available donor's edges on one day.</summary>
/// <param name="donor">The donor's index in the planned problem, or <see cref="Unplanned"/>.</param>
/// <param name="day">Days since the plan's first day.</param>
/// <param name="open">Whether each recipient of the whole graph is open today.</param>
internal readonly ref struct DonorDay(
    int donor,
    int day,
    ReadOnlySpan<int> recipients,
    ReadOnlySpan<double> weights,
    ReadOnlySpan<bool> open
)
{
    /// <summary>A donor the plan has not seen: one who arrived later, or was left out of its sample.</summary>
    public const int Unplanned = -1;

    private readonly ReadOnlySpan<bool> open = open;

    public int Donor { get; } = donor;

    public int Day { get; } = day;

    public ReadOnlySpan<int> Recipients { get; } = recipients;

    public ReadOnlySpan<double> Weights { get; } = weights;

    /// <summary>Empty where the caller keeps no distances.</summary>
    public ReadOnlySpan<double> DistancesKm { get; init; }

    /// <summary>The recipient that is the donor's <see cref="Graphs.UsualSite"/>. It need not be among their edges.</summary>
    public int UsualSite { get; init; } = Graphs.UsualSite.None;

    /// <summary>a_uv: what a unit of this donor's weight is worth.</summary>
    public DonorValue Value { get; init; } = DonorValue.One;

    /// <summary>Those of today's visit dates that suit the donor.</summary>
    public VisitDates Dates { get; init; }

    /// <summary>An unplanned donor's own gap and days, by which waiting is weighed.</summary>
    public Cadence Cadence { get; init; }

    public int Degree => Recipients.Length;

    public bool IsOpen(int edge) => open[Recipients[edge]];

    public int CountOpen()
    {
        var count = 0;
        foreach (var recipient in Recipients)
        {
            count += open[recipient] ? 1 : 0;
        }

        return count;
    }

    /// <summary>The greatest weight among the open edges, and how many share it.</summary>
    public BestEdges BestOpen()
    {
        var best = double.NegativeInfinity;
        var ties = 0;
        for (var edge = 0; edge < Degree; edge++)
        {
            if (Weights[edge] >= best && IsOpen(edge))
            {
                ties = Weights[edge] > best ? 1 : ties + 1;
                best = Weights[edge];
            }
        }

        return new BestEdges(best, ties);
    }

    /// <summary>
    /// The edge at <paramref name="position"/> among the open ones that weigh at least <paramref name="minWeight"/>.
    /// </summary>
    public int OpenEdgeAt(int position, double minWeight = double.NegativeInfinity)
    {
        for (var edge = 0; ; edge++)
        {
            if (Weights[edge] >= minWeight && IsOpen(edge) && position-- == 0)
            {
                return edge;
            }
        }
    }
}

/// <summary>The greatest weight among some edges, and how many of them have it.</summary>
internal readonly record struct BestEdges(double Weight, int Ties);
