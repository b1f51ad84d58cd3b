using System.Text.RegularExpressions;
using MatchingService.Engine.Register;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>What a row says of some dates.</summary>
/// <param name="Last">The same as <paramref name="First"/> for a single date.</param>
internal sealed record DateEntry(DateOnly First, DateOnly Last, double? Probability, bool? Available, int? Slots)
{
    /// <summary>Whether the dates are open only because the row lists them. That never reopens a closed date.</summary>
    public bool IsImplied { get; init; }

    /// <summary>The region in whose zone the dates were read.</summary>
    public string? Region { get; init; }

    /// <summary>Null for the whole day.</summary>
    public Session? Session { get; init; }
    public string? Hours { get; init; }
    public MovedTo? MovedTo { get; init; }
}

/// <summary>Reads the cells of <see cref="DateColumns"/> in the current row.</summary>
internal sealed partial class DateCells
{
    private readonly Staging staging;
    private readonly Table table;
    private readonly RegionalDates.DateField inRegion;
    private readonly Dictionary<string, Region> regions;
    private readonly int[] firstPlaces;
    private readonly int[] lastPlaces;
    private readonly int[] itemPlaces;
    private readonly SessionCells? sessions;

    public DateCells(Staging staging)
    {
        this.staging = staging;
        table = staging.Table;
        inRegion = new(staging.Dates, "date");
        regions = staging.Regions.ToDictionary(region => region.Id);
        firstPlaces = Places(DateColumns.Date, DateColumns.Start, DateColumns.Day);
        lastPlaces = Places(DateColumns.Until, DateColumns.End);
        itemPlaces =
        [
            .. Enumerable.Range(0, table.Header.Names.Count).Where(at => table.Header.ItemKeyOf(at) is not null),
        ];
        AreOfDrives = table.IsCalendar || Array.Exists(firstPlaces, NamesDrives);
        sessions = Exist && !table.IsCalendar ? new(staging) : null;
        if (table.IsCalendar)
        {
            foreach (var place in staging.Unread.ToList())
            {
                staging.Claim(place);
            }
        }
    }

    /// <summary>Whether the file has a column for dates.</summary>
    public bool Exist => firstPlaces.Length > 0;

    /// <summary>The first such column, under which problems with a row's dates are listed.</summary>
    public int DateAt => Exist ? firstPlaces[0] : -1;

    /// <summary>Whether the file calls its dates those of drives, as "Camp Date" and a calendar do.</summary>
    public bool AreOfDrives { get; }

    /// <summary>The cell with the row's first date, or -1.</summary>
    public int FirstAt => FilledOf(firstPlaces);

    /// <summary>The cell with the row's last date, or -1.</summary>
    public int LastAt => FilledOf(lastPlaces);

    /// <summary>Whether the dates are in nested lists, and this record's list is empty or absent.</summary>
    public bool HasNoItem => itemPlaces.Length > 0 && Array.TrueForAll(itemPlaces, table.IsMissing);

    /// <summary>Whether the record has a nested list of dates, be it empty or not.</summary>
    public bool HasList => Array.Exists(itemPlaces, table.Has);

    public static bool IsTimeOfDay(ReadOnlySpan<char> text) => TimeOfDay().IsMatch(text);

    public bool Has(Column column) => table.Header.Find(column) >= 0;

    /// <summary>
    /// The row's dates in the region's zone, with nothing said of them yet. Null where they cannot be read, or come
    /// after the end of their series.
    /// </summary>
    public DateEntry? Range(string region)
    {
        var firstAt = FirstAt;
        var lastAt = LastAt;
        if (firstAt < 0)
        {
            return table.Refuse<DateEntry>(DateAt, "The value is missing.");
        }

        if (
            table.Occurrence is { UntilUtc: { } until } occurrence
            && occurrence.Start
                > TimeZoneInfo.ConvertTimeFromUtc(until, regions.GetValueOrDefault(region)?.Zone ?? TimeZoneInfo.Utc)
        )
        {
            return null;
        }

        var start = table.Time(firstAt);
        var end = lastAt < 0 ? start : table.Time(lastAt);

        // A drive from 18:00 to midnight is over when the next day begins.
        if (
            start?.Clock.TimeOfDay > TimeSpan.Zero
            && end is { Clock.TimeOfDay.Ticks: 0 } midnight
            && table.Raw(lastAt).Contains(':')
            && midnight.Clock > start.Value.Clock
        )
        {
            end = midnight with { Clock = midnight.Clock.AddSeconds(-1) };
        }

        if (DateOf(start, region) is not { } first || DateOf(end, region) is not { } last)
        {
            return null;
        }

        return last < first
            ? table.Refuse<DateEntry>(lastAt, $"The last date, {last:O}, is before the first, {first:O}.")
            : new(first, last, null, null, null) { Region = region, Session = sessions?.Read(firstAt, lastAt) };
    }

    /// <summary>Rejects the row unless one entry may cover that many dates.</summary>
    public bool IsShortEnough(DateEntry range)
    {
        var days = range.Last.DayNumber - range.First.DayNumber + 1;
        if (days > AvailabilityDay.MaxRangeDays)
        {
            table.Reject(
                LastAt,
                $"{range.First:O} to {range.Last:O} is {days} days, and the limit is {AvailabilityDay.MaxRangeDays}. "
                    + "A permanent site needs no dates: give it the kind static."
            );
        }

        return days <= AvailabilityDay.MaxRangeDays;
    }

    public double? Probability() => table.Number(table.Header.Find(DateColumns.Probability), 0, 1);

    public bool? Available()
    {
        var at = table.Header.Find(DateColumns.Available);
        return table.IsMissing(at)
            ? null
            : Column.KeyOf(table.Raw(at)) switch
            {
                "open" => true,
                "closed" or "cancelled" or "canceled" => false,
                _ => TimeOfDay().IsMatch(table.Raw(at)) ? true : table.Boolean(at),
            };
    }

    public int? Slots(Column column)
    {
        var at = table.Header.Find(column);
        var slots = Column.KeyOf(table.Raw(at)) is "unlimited" or "nolimit"
            ? null
            : table.Count(at, Recipient.MaxSlots);
        return slots is { } count && !double.IsInteger(count)
            ? table.Refuse<int?>(at, $"{RowProblem.Quote(table.Raw(at))} is not a whole number.")
            : (int?)slots;
    }

    /// <summary>What the columns that can only be about a date say.</summary>
    public SiteStatus StatusOfDate() =>
        Statuses.Strictest(table.Status(table.Header.Find(DateColumns.DateStatus)), ClosedIf(DateColumns.Cancelled));

    /// <summary>What the columns that may be about the date or about the recipient say.</summary>
    public SiteStatus StatusOfRow() =>
        Statuses.Strictest(table.Status(table.Header.Find(DateColumns.Status)), ClosedIf(DateColumns.Closed));

    private SiteStatus ClosedIf(Column column) =>
        table.Flag(table.Header.Find(column), yes: SiteStatus.Closed, no: SiteStatus.Open);

    private int[] Places(params Column[] columns) => [.. columns.Select(table.Header.Find).Where(at => at >= 0)];

    private bool NamesDrives(int at) =>
        table.Header.ItemKeyOf(at) is not null || DriveWord().IsMatch(table.Header.Names[at]);

    // "Start" and "End" beside a date hold the hours.
    private int FilledOf(int[] places)
    {
        foreach (var at in places)
        {
            if (!table.IsMissing(at) && !TimeOfDay().IsMatch(table.Raw(at)))
            {
                return at;
            }
        }

        return -1;
    }

    private DateOnly? DateOf(WrittenTime? written, string region)
    {
        // In a table midnight UTC stands for a plain date. In a calendar it is an instant like any other.
        if (table.IsCalendar && written is { Offset: { } offset } time && regions.TryGetValue(region, out var stored))
        {
            return stored.DateAt(new DateTimeOffset(time.Clock, offset));
        }

        staging.Dates.NamedRegion = region;
        return inRegion.DateOf(written);
    }

    // A workbook gives a time of day with the date on which its count of days starts.
    [GeneratedRegex(
        @"^(1899-12-3[01]T)?[0-9]{1,2}((:[0-9]{2}){1,2}|\.[0-9]{2}|(?=\s*[ap]))\s*([ap]\.?m\.?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeOfDay();

    [GeneratedRegex("drive|camp|event|session|visit|dates", RegexOptions.IgnoreCase)]
    private static partial Regex DriveWord();
}
