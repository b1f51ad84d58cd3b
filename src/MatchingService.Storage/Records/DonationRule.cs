using MatchingService.Core.Graphs;

namespace MatchingService.Storage.Records;

/// <summary>How often a product may be given.</summary>
internal sealed record DonationRule
{
    /// <summary>The days over which <see cref="MaxPerYear"/> counts. No interval is longer.</summary>
    public const int YearDays = 365;

    public required Product Product { get; init; }

    /// <summary>Whom it is for. Null is everybody who has no rule of their own sex.</summary>
    public Sex? Sex { get; init; }

    /// <summary>The days after such a donation in which the donor can give nothing.</summary>
    public required int IntervalDays { get; init; }

    /// <summary>The most such donations in 365 days. At 0 these donors are never asked for the product.</summary>
    public int? MaxPerYear { get; init; }
}

/// <summary>The sex by which donation rules differ.</summary>
internal enum Sex
{
    Female,
    Male,
}
