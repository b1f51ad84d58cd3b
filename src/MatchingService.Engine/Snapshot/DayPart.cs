using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>Narrows a <see cref="RegionDay"/> to some of its recipients, so that no other's dates are read.</summary>
internal sealed record DayPart(Predicate<Recipient> Includes)
{
    /// <summary>It leaves the exact limit to <see cref="Reach"/>.</summary>
    private const double SpareKm = 0.1;

    /// <summary>Null to learn the region's response afresh.</summary>
    public RecentResponses? Responses { get; init; }

    /// <summary>False leaves every date of the day empty, for a caller that asks <see cref="RegionFills"/> itself.</summary>
    public bool HasFills { get; init; } = true;

    public static bool MayReach(DonorRow donor, Recipient recipient, Region region) =>
        donor
            .Wishes.OtherPlaces.Append(donor.Location)
            .Min(new GeoPoint(recipient.Latitude, recipient.Longitude).DistanceKm)
        <= (donor.Wishes.RadiusKm ?? region.RadiusKm) + SpareKm;
}
