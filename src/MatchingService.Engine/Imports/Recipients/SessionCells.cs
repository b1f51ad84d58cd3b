using System.Globalization;
using System.Text.RegularExpressions;
using MatchingService.Engine.Imports.Recipients.Calendars;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>The cells that tell one session of a date from another: its hours, or a name such as "morning".</summary>
internal sealed partial class SessionCells
{
    private readonly Table table;
    private readonly int[] startPlaces;
    private readonly int[] endPlaces;

    public SessionCells(Staging staging)
    {
        table = staging.Table;
        startPlaces = PlacesOf(StartHeader());
        endPlaces = PlacesOf(EndHeader());

        int[] PlacesOf(Regex header)
        {
            var names = table.Header.Names;
            int[] places =
            [
                .. Enumerable
                    .Range(0, names.Count)
                    .Where(at => !table.Header.IsIgnored(at))
                    .Where(at => header.IsMatch(table.Header.ItemKeyOf(at) ?? Column.BareKeyOf(names[at]))),
            ];
            Array.ForEach(places, staging.Claim);
            return places;
        }
    }

    /// <param name="firstAt">The cell with the row's date, which may give the time too.</param>
    /// <returns>Null where the row is about the whole date.</returns>
    public Session? Read(int firstAt, int lastAt)
    {
        var times = startPlaces
            .Append(firstAt)
            .Concat(endPlaces)
            .Append(lastAt)
            .SelectMany(TimesIn)
            .Distinct()
            .ToList();
        if (times is [var start, ..] && start > TimeSpan.Zero)
        {
            var isExtra = times is [_, var end] && end > start && ExtraSession.Is(start, end - start, isRegular: true);
            return new(start.ToString(), isExtra);
        }

        var name = string.Concat(
            startPlaces
                .Where(at => times.Count == 0 && at != firstAt && !table.IsMissing(at))
                .Select(at => Column.KeyOf(table.Raw(at)))
        );
        return name.Length == 0 ? null : new(name, IsExtra: name is "evening");
    }

    private static TimeSpan TimeOf(Match time)
    {
        var hour = int.Parse(time.Groups["hour"].ValueSpan, CultureInfo.InvariantCulture);
        var minute = int.Parse($"0{time.Groups["minute"]}", CultureInfo.InvariantCulture);
        var half = time.Groups["half"].Value.ToLowerInvariant();
        return new(half == "" ? hour : (hour % 12) + (half == "p" ? 12 : 0), minute, 0);
    }

    private IEnumerable<TimeSpan> TimesIn(int at) =>
        Time().IsMatch(table.Raw(at)) ? Time().Matches(table.Raw(at).ToString()).Select(TimeOf) : [];

    [GeneratedRegex(
        "^((session|drive|camp|event)?(start|starts|from|begin|opens|opening)(time|at)?|opentime|timefrom"
            + "|(session)?(times?|hours)|timings?|timeslot|session|shift)$"
    )]
    private static partial Regex StartHeader();

    [GeneratedRegex("^((session|drive|camp|event)?(end|ends|to|finish|closes)(time|at)?|clos(e|ing)time|timeto)$")]
    private static partial Regex EndHeader();

    // The seconds and the offset of an instant are taken with it, so that neither passes for another time.
    [GeneratedRegex(
        """
            (?<![0-9]) (?<hour>[0-9]{1,2})
            ( :(?<minute>[0-9]{2}) (:[0-9.]+ ([+-][0-9:]+(?=$))?)? (\s*(?<half>[ap])\.?m)?
            | (\.(?<minute>[0-9]{2}))? \s*(?<half>[ap])\.?m\b )
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Time();
}
