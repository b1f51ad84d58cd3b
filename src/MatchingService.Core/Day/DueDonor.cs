using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day;

/// <summary>What a day knows of each donor. Their edges are read when they are needed.</summary>
/// <param name="Key">What their draws depend on: a hash of their id.</param>
internal readonly record struct DueDonor(ulong Key)
{
    public const int None = -1;

    /// <summary>The arm whose policy may notify them today; <see cref="None"/> if only the baselines may.</summary>
    public int Arm { get; init; }

    /// <summary>
    /// Which total their baselines are added to; <see cref="None"/> if <c>rand</c> has no turn today.
    /// </summary>
    public int BaselineGroup { get; init; }

    /// <summary>See <see cref="DonorDay.Donor"/>.</summary>
    public int PlanIndex { get; init; } = DonorDay.Unplanned;

    /// <summary>See <see cref="DonorDay.UsualSite"/>.</summary>
    public int UsualSite { get; init; } = Graphs.UsualSite.None;

    /// <summary>See <see cref="DonorDay.Value"/>.</summary>
    public DonorValue Value { get; init; } = DonorValue.One;

    /// <summary>See <see cref="DonorDay.Cadence"/>.</summary>
    public Cadence Cadence { get; init; }

    /// <summary>See <see cref="DonorDay.Dates"/>.</summary>
    public VisitDates Dates { get; init; }

    /// <summary>The donor as a policy sees them, with the recipients that have no room for them closed.</summary>
    public DonorDay SeenIn(
        SlotBook book,
        int planDay,
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> distancesKm
    ) =>
        new(PlanIndex, planDay, recipients, weights, book.HasRoomOn(Dates, recipients))
        {
            DistancesKm = distancesKm,
            UsualSite = UsualSite,
            Value = Value,
            Cadence = Cadence,
            Dates = Dates,
        };
}

/// <summary>One of the day's donors with their edges.</summary>
/// <param name="Donor">A position among the day's donors.</param>
internal readonly record struct ReadDonor(int Donor, DueDonor Due, DonorEdges Edges)
{
    public DonorDay SeenIn(SlotBook book, int planDay = 0) =>
        Due.SeenIn(book, planDay, Edges.Recipients.Span, Edges.Weights.Span, Edges.DistancesKm.Span);
}
