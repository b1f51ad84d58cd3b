using System.ComponentModel.DataAnnotations.Schema;
using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;

namespace MatchingService.Storage.Records;

/// <summary>A region's latest report of one group and product. It has days, units or both, as they were given.</summary>
[Table("stock")]
internal sealed class StockLevel
{
    public const double MaxDays = StockReport.MaxDays;
    public const double MaxUnits = 10_000_000;

    public required string RegionId { get; init; }
    public StockGroup BloodType { get; init; }
    public Product Product { get; init; }
    public double? Days { get; set; }
    public double? Units { get; set; }

    /// <summary>The region's date when it was reported.</summary>
    public DateOnly ReportedOn { get; set; }

    public StockReport ToReport() => new(BloodType, Product, Days, Units, ReportedOn);
}
