using MatchingService.Tables;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>The columns that say when a recipient is open. Recipient and availability files share them.</summary>
internal static class DateColumns
{
    public static readonly Column Date = new(
        "date",
        "dates",
        "drive date",
        "drive dates",
        "camp date",
        "camp dates",
        "event date",
        "event dates",
        "session date",
        "visit date",
        "open dates",
        "date of camp",
        "date of drive"
    )
    {
        ListNames =
        [
            "dates",
            "drives",
            "drive dates",
            "camps",
            "camp dates",
            "events",
            "event dates",
            "sessions",
            "schedule",
            "availability",
            "open dates",
            "openings",
            "blood drives",
        ],
        NestedNames = ["date", "drive date", "camp date", "event date", "on"],
    };

    public static readonly Column Start = new(
        "startDate",
        "start",
        "starts",
        "starts on",
        "starts at",
        "from",
        "from date",
        "date from",
        "begin",
        "begin date",
        "first day",
        "camp start date",
        "drive start date",
        "event start date"
    )
    {
        NestedNames = ["start date", "start", "starts", "starts on", "starts at", "from", "from date"],
    };

    /// <summary>A date, or in a recipient file a day of the week.</summary>
    public static readonly Column Day = new("day", "weekday", "day of week")
    {
        NestedNames = ["day", "weekday", "day of week"],
    };

    public static readonly Column Until = new(
        "until",
        "end date",
        "to date",
        "date to",
        "till",
        "through",
        "last day",
        "ends on",
        "camp end date",
        "drive end date",
        "event end date"
    )
    {
        NestedNames = ["until", "end date", "to date", "till", "ends on"],
    };

    /// <summary>The last date, or only a time of day.</summary>
    public static readonly Column End = new("end", "ends", "ends at", "to")
    {
        NestedNames = ["end", "ends", "ends at", "to"],
    };

    public static readonly Column Probability = new("probability", "p", "prob", "forecast", "chance")
    {
        NestedNames = ["probability", "p", "prob", "forecast", "chance"],
    };

    public static readonly Column Available = new(
        "available",
        "is available",
        "open",
        "is open",
        "realization",
        "realisation"
    )
    {
        NestedNames = ["available", "is available", "open", "is open"],
    };

    /// <summary>The date's slots on a row with a date, and otherwise the recipient's.</summary>
    public static readonly Column Slots = new(
        "slots",
        "daily slots",
        "slots per day",
        "total slots",
        "appointment slots",
        "donor capacity",
        "daily capacity"
    );

    /// <summary>
    /// Always the date's. Without a date, a blood bank's "capacity" may be that of its refrigerators.
    /// </summary>
    public static readonly Column DateSlots = new("dateSlots", "capacity") { NestedNames = ["slots", "capacity"] };

    public static readonly Column DateStatus = new("dateStatus") { NestedNames = ["status"] };

    public static readonly Column Cancelled = new("cancelled", "canceled", "is cancelled", "is canceled")
    {
        NestedNames = ["cancelled", "canceled", "is cancelled", "is canceled", "closed"],
    };

    public static readonly Column Status = new(
        "status",
        "site status",
        "bank status",
        "camp status",
        "drive status",
        "event status",
        "operating status",
        "operational status",
        "business status"
    );

    public static readonly Column Closed = new("closed", "is closed");

    public static Column[] All =>
        [Date, Start, Day, Until, End, Probability, Available, Slots, DateSlots, DateStatus, Cancelled, Status, Closed];
}
