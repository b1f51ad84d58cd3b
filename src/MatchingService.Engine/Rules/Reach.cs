using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>A recipient must be in the donor's region, and within the radius of one of their places.</summary>
internal sealed class Reach : Rule
{
    public override RuleFields Reads =>
        new()
        {
            OfDonor =
            [
                nameof(Donor.RegionId),
                nameof(Donor.Latitude),
                nameof(Donor.Longitude),
                nameof(Donor.OtherPlaces),
                nameof(Donor.RadiusKm),
            ],
            OfRegion = [nameof(Region.RadiusKm)],
            OfRecipient = [nameof(Recipient.RegionId), nameof(Recipient.Latitude), nameof(Recipient.Longitude)],
        };

    /// <param name="index">The region's recipients, indexed for its radius.</param>
    public static int FindNear(
        in DonorRow donor,
        Region region,
        RecipientIndex index,
        Span<int> recipients,
        Span<double> distancesKm
    ) =>
        donor.Wishes is { RadiusKm: null, OtherPlaces: [] }
            ? index.FindNear(donor.Location, recipients, distancesKm)
            : index.FindNear(
                [donor.Location, .. donor.Wishes.OtherPlaces],
                donor.Wishes.RadiusKm ?? region.RadiusKm,
                recipients,
                distancesKm
            );
}
