using MatchingService.Core;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>A recipient's opening days: in one cell, in a column for each day, or in a row for each.</summary>
internal sealed class WeekdayCells
{
    private static readonly Column Days = new(
        "openWeekdays",
        "weekdays",
        "days",
        "open days",
        "opening days",
        "days open",
        "open on",
        "working days",
        "operating days",
        "days of operation"
    );
    public static readonly Column Hours = new(
        "openingHours",
        "hours",
        "open hours",
        "opening times",
        "working hours",
        "operating hours",
        "business hours",
        "hours of operation",
        "timings"
    );
    private static readonly Column ClosedDays = new(
        "closedWeekdays",
        "closed days",
        "days closed",
        "weekly off",
        "off days"
    );

    private static readonly Column Holidays = new("closedOnHolidays", "closed on public holidays", "closed holidays");

    private readonly Table table;
    private readonly Dictionary<int, Weekday> dayColumns = [];

    /// <summary>The column with the hours of a row that is about one day of the week, or -1.</summary>
    private readonly int opensAt;

    public WeekdayCells(Staging staging)
    {
        table = staging.Table;
        var names = table.Header.Names;
        foreach (var at in staging.Unread)
        {
            if (DayNamedBy(names[at]) is { } day)
            {
                dayColumns[at] = day;
            }
        }

        // One such header alone is more likely an abbreviation of something else.
        if (dayColumns.Values.Distinct().Count() < 2)
        {
            dayColumns.Clear();
        }

        foreach (var at in dayColumns.Keys)
        {
            staging.Claim(at);
        }

        opensAt = names
            .ToList()
            .FindIndex(name =>
                Column.KeyOf(name.Split('.')[^1])
                    is "opens"
                        or "opensat"
                        or "open"
                        or "opentime"
                        or "openingtime"
                        or "hours"
                        or "openinghours"
                        or "start"
                        or "starttime"
                        or "from"
            );
    }

    public static Column[] Columns => [Days, Hours, ClosedDays, Holidays];

    /// <summary>The days that the row's own cells give, or null where they give none.</summary>
    public Weekday[]? Read()
    {
        var open = table.Weekdays(table.Header.Find(Days))
            ?? ReadDayColumns()
            ?? table.Weekdays(table.Header.Find(Hours));
        return table.Weekdays(table.Header.Find(ClosedDays)) is { } closed
            ? [.. (open ?? Enum.GetValues<Weekday>()).Except(closed)]
            : open;
    }

    /// <summary>Its own column, or else a rule such as "PH off". Null where the row says nothing of holidays.</summary>
    public bool? ClosedOnHolidays()
    {
        bool? SaidBy(Column column) => WeekdayText.Parse(table.Raw(table.Header.Find(column)))?.ClosedOnHolidays;

        // Among the closed days, naming them is enough.
        return table.Boolean(table.Header.Find(Holidays))
            ?? (SaidBy(ClosedDays) is not null ? true : SaidBy(Days) ?? SaidBy(Hours));
    }

    /// <summary>The days in a cell that could hold a date, or null where it names none.</summary>
    public Weekday[]? InPlaceOfDate(int at) =>
        table.Raw(at).ContainsAnyInRange('0', '9') ? null : WeekdayText.Parse(table.Raw(at))?.Days;

    /// <summary>Whether a row that is about one day of the week has no hours, in a file that gives hours.</summary>
    public bool HasNoHours()
    {
        if (opensAt >= 0 && table.IsMissing(opensAt))
        {
            table.WarnOnce(opensAt, "A day of the week with no hours is taken as closed.");
            return true;
        }

        return Statuses.Of(table.Raw(opensAt)) >= SiteStatus.Closed;
    }

    // "Mon", or "hours.monday" in JSON. A list of closed days has the opposite sense, and is not read here.
    private static Weekday? DayNamedBy(string header)
    {
        var parts = header.TrimEnd('.').Split('.');
        var isOfHours =
            parts.Length == 1 || Days.HasKey(Column.KeyOf(parts[0])) || Hours.HasKey(Column.KeyOf(parts[0]));
        var name = parts[Math.Min(1, parts.Length - 1)];
        return isOfHours && name.Length > 1 && WeekdayText.Parse(name)?.Days is [var day] ? day : null;
    }

    private Weekday[]? ReadDayColumns()
    {
        var filled = dayColumns.Where(column => !table.IsMissing(column.Key)).ToList();
        return filled.Count == 0
            ? null
            : [.. filled.Where(column => IsOpen(column.Key)).Select(column => column.Value).Distinct().Order()];
    }

    private bool IsOpen(int at) =>
        WeekdayText.Parse(table.Raw(at)) is { Days: null }
        || DateCells.IsTimeOfDay(table.Raw(at))
        || table.Flag(at, yes: SiteStatus.Open, no: SiteStatus.Closed) == SiteStatus.Open;
}
