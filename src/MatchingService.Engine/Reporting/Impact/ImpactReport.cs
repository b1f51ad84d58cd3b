using System.Text.Json.Serialization;
using MatchingService.Core.Impact;
using MatchingService.Core.Statistics;

namespace MatchingService.Engine.Reporting.Impact;

/// <summary>The donations that routine invitations caused. With no verdict, every estimate is null.</summary>
internal sealed record ImpactReport
{
    public required string Region { get; init; }
    public required DateOnly From { get; init; }

    /// <summary>The last date that was counted.</summary>
    public required DateOnly To { get; init; }
    public required ImpactOutcome Outcome { get; init; }

    /// <summary>The outcome in plain words, or why there is no verdict.</summary>
    public required string Verdict { get; init; }
    public required ImpactSide HeldOut { get; init; }

    /// <summary>All who were not held out, whether or not they got a message.</summary>
    public required ImpactSide Invited { get; init; }

    /// <summary>Donors whom a changed share moved between the sides. They are left out.</summary>
    public required long ChangedSide { get; init; }

    /// <summary>
    /// Routine invitations that neither failed nor were cancelled. Appeals and follow-ups reach both sides, so they are in
    /// neither this count nor the cost.
    /// </summary>
    public required long Messages { get; init; }

    /// <summary>What the invited gave, beyond what they would have given if held out.</summary>
    public required Interval? ExtraDonations { get; init; }
    public required double? ExtraPerThousandMessages { get; init; }
    public required double? ExtraPerThousandMessagesLow { get; init; }
    public required double? ExtraPerThousandMessagesHigh { get; init; }

    /// <summary>At the region's <c>messageCost</c>. Null unless the whole interval is above 0.</summary>
    public required double? CostPerExtraDonation { get; init; }

    /// <summary>The least that it may be. It is given also where the effect is unclear.</summary>
    public required double? CostPerExtraDonationLow { get; init; }
    public required double? CostPerExtraDonationHigh { get; init; }
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>When donors and donations were counted: now, except in a region of over 100,000 donors.</summary>
    public required DateTimeOffset CountedAt { get; init; }
}

/// <summary>One side of the holdout.</summary>
/// <param name="Donors">Those who were in the region on any of the dates.</param>
/// <param name="Donations">One for each donor and date, from any source.</param>
/// <param name="Departed">Those who were erased or moved away. What they had done still counts.</param>
internal sealed record ImpactSide(long Donors, long Donations, long OptOuts, long Departed)
{
    public static ImpactSide Of(Side side) => new(side.Donors, side.Donations, side.OptOuts, side.Departed);
}

/// <summary>Where the interval of the extra donations lies: around 0, above it or below it.</summary>
internal enum ImpactOutcome
{
    [JsonStringEnumMemberName("noVerdict")]
    NoVerdict,
    Unclear,
    More,
    Fewer,
}
