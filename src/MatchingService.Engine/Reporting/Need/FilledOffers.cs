using MatchingService.Core.Filling;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Need;

/// <summary>An offered date, and how full it is.</summary>
internal sealed record FilledOffer(Offer Offer, DateFill Fill)
{
    /// <summary>The weight that it can take in all, by what its invitations have brought and other channels have left.</summary>
    public double WeightToFill =>
        Fill is { LimitOffset: 0, Yield: 1 }
            ? Offer.Slots!.Value / Offer.ShowRate
            : (Fill.Predicted + Math.Max(0, Fill.Room(Offer.Slots!.Value))) / Offer.ShowRate;
}

internal static class FilledOffers
{
    /// <summary>See <see cref="Offers.OffersOf"/>. It is one query where no region has any.</summary>
    public static async Task<List<FilledOffer>> ReadAsync(
        MatchingDb db,
        List<Region> regions,
        List<Period> periods,
        Func<Region, DateOnly> todayOf,
        CancellationToken cancellation
    )
    {
        var offers = await db.OffersOf(regions.ConvertAll(region => region.Id), periods)
            .OrderBy(offer => offer.Date)
            .ToListAsync(cancellation);
        var ofRegion = offers.ToLookup(offer => offer.RegionId);
        var scopes = regions
            .Where(region => ofRegion.Contains(region.Id))
            .Select(region => new FillScope(
                region,
                todayOf(region),
                ofRegion[region.Id].First().Date,
                ofRegion[region.Id].Select(offer => offer.RecipientId).ToHashSet()
            ));
        var fills = await RegionFills.ReadAsync(db, [.. scopes], cancellation);
        return offers.ConvertAll(offer => new FilledOffer(
            offer,
            fills[offer.RegionId].Of(offer.RecipientId, offer.Date)
        ));
    }
}
