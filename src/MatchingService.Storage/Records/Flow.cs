using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;

namespace MatchingService.Storage.Records;

/// <summary>The units of one group and product that moved on one date. Null is unknown, which is not 0.</summary>
internal sealed class Flow
{
    public required string RegionId { get; init; }
    public DateOnly Date { get; init; }
    public Product Product { get; init; }
    public StockGroup BloodType { get; init; }
    public double? Issued { get; init; }
    public double? Collected { get; init; }
    public double? Expired { get; init; }
}

/// <summary>
/// The donations of one date, once for each donor, under the region and the group that the donor had then. SQL's
/// <c>refresh_donations</c> keeps it current, and erasure leaves it.
/// </summary>
internal sealed class DonationTally
{
    public required string RegionId { get; init; }
    public DateOnly Date { get; init; }

    /// <summary>The number of a <see cref="Core.Graphs.Product"/>, as on a donor's row.</summary>
    public short Product { get; init; }

    /// <summary>It may be <see cref="GroupTally.Unknown"/>.</summary>
    public BloodGroup BloodType { get; init; }
    public int Donations { get; init; }
}
