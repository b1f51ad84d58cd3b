using MatchingService.Core.Graphs;

namespace MatchingService.Storage.Records;

/// <summary>A recipient's urgent call for donors on one date, matched at once and outside the daily run.</summary>
internal sealed class Appeal
{
    public const double MaxActions = 10_000;
    public const int MostCategories = 20;
    public const int MostNotifications = 1_000_000;

    public required string Id { get; init; }

    /// <summary>Rises with each new appeal, and orders the list.</summary>
    public long Number { get; init; }

    public required string RegionId { get; init; }

    public required string RecipientId { get; init; }

    public DateOnly VisitDate { get; init; }

    /// <summary>The patients' groups, in order. Where it is empty, the recipient's own hold.</summary>
    public BloodGroup[] BloodTypes { get; init; } = [];

    /// <summary>Its donors must have all of these; null for none.</summary>
    public IReadOnlyList<CategoryNeed>? Categories { get; init; }

    public double Actions { get; set; }

    /// <summary>Null for the region's.</summary>
    public double? RadiusKm { get; set; }

    public int? MaxNotifications { get; set; }

    /// <summary>Of the latest search for donors.</summary>
    public AppealFindings Findings { get; set; } = new();

    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>When donors were last searched for.</summary>
    public DateTimeOffset MatchedAt { get; set; }

    public DateTimeOffset? ClosedAt { get; set; }
}

/// <summary>What a search for an appeal's donors found, beside those it took. It names no donor.</summary>
internal sealed record AppealFindings
{
    public SkipCounts Skipped { get; init; } = new();

    /// <summary>Donors who could have been asked, and were not.</summary>
    public int Spare { get; init; }

    /// <summary>Null where the search found enough.</summary>
    public AppealLimit? LimitedBy { get; init; }

    public IReadOnlyList<WiderRadius> Wider { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>What kept a search short of the actions asked for.</summary>
internal enum AppealLimit
{
    Donors,
    Slots,
    MaxNotifications,
}

/// <summary>What the same appeal would bring with a greater <c>radiusKm</c>.</summary>
/// <param name="Donors">How many more it would notify.</param>
/// <param name="Expected">The actions that those would add.</param>
/// <param name="Shortfall">What would then be left.</param>
internal sealed record WiderRadius(double RadiusKm, int Donors, double Expected, double Shortfall);
