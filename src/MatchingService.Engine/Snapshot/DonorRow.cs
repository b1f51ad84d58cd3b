using MatchingService.Core.Graphs;
using MatchingService.Scoring.Features;

namespace MatchingService.Engine.Snapshot;

/// <summary>What a run reads of a donor. <see cref="Eligibility"/> says when they may be notified.</summary>
internal readonly record struct DonorRow
{
    public required string Id { get; init; }

    public GeoPoint Location { get; init; }

    public BloodGroup? BloodType { get; init; }

    public bool OptedOut { get; init; }

    public DateOnly CycleStart { get; init; }

    public DateOnly? PausedUntil { get; init; }
    public DateOnly? DeferredUntil { get; init; }

    public DateOnly? LastDonatedOn { get; init; }

    /// <summary>The last day on which <c>rand</c> would have notified the donor.</summary>
    public DateOnly? RandNotifiedOn { get; init; }

    public DonorFacts Facts { get; init; }

    /// <summary>How many donors this one stands for in a sample.</summary>
    public double Multiplicity { get; init; }
}
