using System.Text.Json.Serialization;
using MatchingService.Core.Filling;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Register;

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
    IAsyncEnumerable<DateNeed> Items,
    IReadOnlyList<GroupNeed> Groups,
    Learnt Learnt
);

/// <summary>What the region's feed has shown of how its donors answer.</summary>
/// <param name="ModelId">What scored its latest invitations; null where there are none lately.</param>
/// <param name="Ratio">
/// The bookings or visits that those invitations bring, over the actions that the model predicts. 1 without a feed.
/// </param>
/// <param name="ShowRate">The share of booked donors who came. It is used unless the region's own is set.</param>
internal sealed record Learnt(Feed Feed, string? ModelId, double Ratio, double ShowRate);

/// <summary>One recipient's slots on one visit date. Failed and cancelled notifications are left out.</summary>
/// <param name="Slots">0 for a date that has closed since donors were invited to it.</param>
/// <param name="Booked">Its live and kept bookings, from any channel.</param>
/// <param name="Expected">The visits to expect: the bookings that will show, and what unanswered invitations can still bring.</param>
/// <param name="Filled">The slots that those take. A booking takes a whole slot, whether or not its donor comes.</param>
/// <param name="Donations">The donors who gave there that day, wherever they were invited to.</param>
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
    int Booked,
    double Expected,
    double Filled,
    long Notifications,
    long MeaningfulActions,
    int Donations,
    double? Projected,
    double? Price
)
{
    public Outlook Outlook => FillProjection.OutlookOf(Slots, Filled, Projected);

    /// <summary>Only for a date from today on that has moved.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public MovedTo? MovedTo { get; init; }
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
/// <param name="Expected">The visits to expect of them, at the region's rates.</param>
internal sealed record GroupNeed(
    BloodGroup? BloodType,
    double? Days,
    bool Stale,
    double Value,
    long Notifications,
    double Expected
);
