using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>Narrows a <see cref="RegionDay"/> to the recipients near one donor, so that no other's dates are read.</summary>
internal sealed record OneDonor(DonorRow Donor, RecentResponses Responses)
{
    /// <summary>It leaves the exact limit to <see cref="Reach"/>.</summary>
    private const double SpareKm = 0.1;

    public bool MayReach(Recipient recipient, Region region) =>
        Donor
            .Wishes.OtherPlaces.Append(Donor.Location)
            .Min(new GeoPoint(recipient.Latitude, recipient.Longitude).DistanceKm)
        <= (Donor.Wishes.RadiusKm ?? region.RadiusKm) + SpareKm;
}
