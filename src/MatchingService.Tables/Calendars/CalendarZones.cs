using System.Globalization;
using System.Text.RegularExpressions;
using Ical.Net.DataTypes;
using MatchingService.Core;

namespace MatchingService.Tables.Calendars;

/// <summary>
/// Finds the zone of a TZID. The calendar's own VTIMEZONE decides. The library reads none, and it takes every name
/// that holds "UTC" for UTC, as Outlook's names do.
/// </summary>
internal sealed partial class CalendarZones(Component calendar)
{
    private const int MostChanges = 2_000;

    private readonly ILookup<string?, Component> defined = calendar
        .PartsNamed("VTIMEZONE")
        .ToLookup(zone => zone.Text("TZID"));
    private readonly Dictionary<string, CalendarZone?> found = [];

    // Events keep this object, and must not keep the file's lines through it.
    private readonly string? ownName = calendar.Text("X-WR-TIMEZONE");

    /// <summary>The zone that the calendar calls its own, or else the only one that it defines.</summary>
    public CalendarZone? Own =>
        (ownName ?? (defined.Count == 1 ? defined.Single().Key : null)) is { } name ? Find(name) : null;

    /// <exception cref="BadInputException">The zone is unknown.</exception>
    public CalendarZone Require(string name) =>
        Find(name)
        ?? throw new BadInputException(
            $"The time zone {RowProblem.Quote(name)} is unknown, and no VTIMEZONE defines it. "
                + "Use a name such as Asia/Kolkata."
        );

    private static CalendarZone? Defined(Component? zone)
    {
        var changes = zone?.Parts.SelectMany(ChangesOf).Take(MostChanges).OrderBy(change => change.At).ToArray();
        if (changes is not [var first, ..])
        {
            return null;
        }

        var times = Array.ConvertAll(changes, change => change.At);
        return new(clock =>
        {
            var place = Array.BinarySearch(times, clock);
            var latest = place < 0 ? ~place - 1 : place;
            return latest < 0 ? first.From : changes[latest].To;
        });
    }

    private static IEnumerable<OffsetChange> ChangesOf(Component observance)
    {
        if (OffsetIn(observance.Text("TZOFFSETTO")) is not { } to || observance.Text("DTSTART") is null)
        {
            return [];
        }

        var from = OffsetIn(observance.Text("TZOFFSETFROM")) ?? to;
        var lines = observance.Lines.Where(line => line.Name is "DTSTART" or "RRULE" or "RDATE");

        // Outlook's rules start in 1601.
        var onsets = Recurrence.Load(lines.Select(line => line.Whole));
        return Recurrence
            .Of(
                onsets,
                DateOnly.FromDayNumber(Math.Max(onsets.DtStart!.Date.DayNumber, new DateOnly(1970, 1, 1).DayNumber))
            )
            .Select(period => period.StartTime.Value)
            .Prepend(onsets.DtStart.Value)
            .TakeWhile(onset => onset.Year <= EventTimes.LastYear)
            .Select(onset => new OffsetChange(onset, from, to));
    }

    private static CalendarZone? Named(string name)
    {
        if (NameWithOffset().Match(name) is { Success: true } stated && OffsetIn(stated.Groups[1].Value) is { } offset)
        {
            return new(_ => offset);
        }

        try
        {
            _ = OffsetAt(DateTime.UnixEpoch);
            return new(OffsetAt);
        }
        catch (ArgumentException)
        {
            return null;
        }

        TimeSpan OffsetAt(DateTime clock) =>
            clock - new CalDateTime(DateTime.SpecifyKind(clock, DateTimeKind.Unspecified), name).AsUtc;
    }

    private static TimeSpan? OffsetIn(string? text) =>
        Offset().Match(text ?? "") is { Success: true, Groups: [_, var sign, var hours, var minutes] }
            ? (sign.Value == "-" ? -1 : 1) * new TimeSpan(Number(hours), Number(minutes), 0)
            : null;

    private static int Number(Group digits) => int.Parse($"0{digits.Value}", CultureInfo.InvariantCulture);

    private CalendarZone? Find(string name)
    {
        if (!found.TryGetValue(name, out var zone))
        {
            found[name] = zone = Defined(defined[name].LastOrDefault()) ?? Named(name);
        }

        return zone;
    }

    [GeneratedRegex(@"^\(?(?:UTC|GMT)\s*([+-][0-9:.]+)")]
    private static partial Regex NameWithOffset();

    [GeneratedRegex("^([+-])([0-9]{1,2})[:.]?([0-9]{2})?(?:[0-9]{2})?$")]
    private static partial Regex Offset();

    /// <param name="At">On the zone's clock.</param>
    private readonly record struct OffsetChange(DateTime At, TimeSpan From, TimeSpan To);
}
