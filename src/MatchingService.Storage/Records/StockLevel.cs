using System.ComponentModel.DataAnnotations.Schema;
using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Tables.Reading;

namespace MatchingService.Storage.Records;

/// <summary>How many days a region's stock of one blood group will last.</summary>
[Table("stock")]
internal sealed class StockLevel
{
    public const double MaxDays = 365;

    /// <summary>A report holds on its own date and for this many days after it.</summary>
    public const int HoldsForDays = 7;

    public required string RegionId { get; init; }
    public BloodGroup BloodType { get; init; }
    public double Days { get; set; }

    /// <summary>The region's date when it was reported.</summary>
    public DateOnly ReportedOn { get; set; }

    public bool IsStaleOn(DateOnly date) => date > ReportedOn.AddDays(HoldsForDays);

    /// <summary>What an action by a donor of this group is worth. It is 1 at the target, and once stale.</summary>
    public double ValueOn(DateOnly date, Region region) =>
        IsStaleOn(date) ? 1 : StockValue.Of(Days, region.TargetStockDays);
}
