using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>Every rule. A new one is a file here, a line below, and its twin in SQL.</summary>
internal static class RuleBook
{
    /// <summary>Where several hold, the first gives the reason.</summary>
    public static readonly VisitBar[] VisitBars =
    [
        new OptOut(),
        new Deferral(),
        new Pause(),
        new Unreachable(),
        new AgeLimits(),
        new DonationInterval(),
        new YearlyCap(),
    ];

    /// <summary>These give the reason only where none of the <see cref="VisitBars"/> holds.</summary>
    public static readonly DayBar[] DayBars = [new Booked(), new AppealsOnly(), new HeldOut()];

    public static readonly Rule[] All =
    [
        .. VisitBars,
        .. DayBars,
        new Gap(),
        new Turn(),
        new VisitWeekdays(),
        new Reach(),
        new BloodMatch(),
        new CategoryMatch(),
        new Opening(),
    ];

    public static RuleFields Fields { get; } = RuleFields.Union([.. All.Select(rule => rule.Reads)]);
}
