using MatchingService.Core.Graphs;

namespace MatchingService.Engine.Reporting.Need;

/// <summary>How a region's slots are filling, and with which blood groups.</summary>
/// <param name="From">The first visit date.</param>
/// <param name="To">The last visit date.</param>
/// <param name="Items">Each recipient's dates that have slots, by date and then by recipient.</param>
/// <param name="Groups">The eight ABO/Rh groups, and any other that has stock or notifications.</param>
internal sealed record NeedReport(
    string Region,
    DateOnly From,
    DateOnly To,
    IReadOnlyList<DateNeed> Items,
    IReadOnlyList<GroupNeed> Groups
);

/// <summary>One recipient's slots on one visit date. Failed and cancelled notifications are left out.</summary>
/// <param name="Slots">0 for a date that has closed since donors were invited to it.</param>
/// <param name="Expected">The slots that are filled: the sum of weight × show rate.</param>
/// <param name="Projected">
/// The slots that will be filled after its last run, at the recipient's recent pace. Null until a run could invite to
/// it.
/// </param>
/// <param name="Price">
/// What one more slot is worth in the latest <c>priced</c> plan, in value × weight. 0 where slots are not the limit.
/// Null where no such plan prices the date.
/// </param>
internal sealed record DateNeed(
    string RecipientId,
    string? RecipientName,
    DateOnly Date,
    int Slots,
    double Expected,
    long Notifications,
    long MeaningfulActions,
    double? Projected,
    double? Price
)
{
    public Outlook Outlook => FillProjection.OutlookOf(Slots, Expected, Projected);
}

/// <summary>
/// Where a date is heading. <c>upcoming</c>: no run could invite to it yet. <c>short</c>: it is projected to end under
/// 90% of its slots. <c>filling</c>: it is projected to reach that. <c>full</c>: 98% is filled. <c>closed</c>: it has
/// no slots left to fill, since it has closed.
/// </summary>
internal enum Outlook
{
    Upcoming,
    Short,
    Filling,
    Full,
    Closed,
}

/// <summary>One blood group's stock today, and its donors who are invited to the report's dates.</summary>
/// <param name="BloodType">Null for the donors whose group is unknown.</param>
/// <param name="Days">The days of stock as last reported; null for none.</param>
/// <param name="Stale">Whether that report is too old to count.</param>
/// <param name="Value">What an action by one of its donors is worth today.</param>
/// <param name="Notifications">To any recipient, with or without slots.</param>
/// <param name="Expected">The visits to expect of them.</param>
internal sealed record GroupNeed(
    BloodGroup? BloodType,
    double? Days,
    bool Stale,
    double Value,
    long Notifications,
    double Expected
);
