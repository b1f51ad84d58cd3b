using MatchingService.Scoring.Features;

namespace MatchingService.Scoring;

/// <summary>The edges of some donors, as <see cref="EdgeScorer.Score"/> takes them.</summary>
internal readonly ref struct ScoredBlock(
    ReadOnlySpan<DonorFacts> donors,
    ReadOnlySpan<int> edgeStart,
    ReadOnlySpan<int> edgeRecipient,
    ReadOnlySpan<double> distanceKm
)
{
    public readonly ReadOnlySpan<DonorFacts> Donors = donors;
    public readonly ReadOnlySpan<int> EdgeStart = edgeStart,
        EdgeRecipient = edgeRecipient;
    public readonly ReadOnlySpan<double> DistanceKm = distanceKm;
}
