using System.Globalization;
using System.Text.RegularExpressions;

namespace MatchingService.Tables.Values;

/// <summary>A date and time as written. The offset is null where the text gives none.</summary>
internal readonly record struct WrittenTime(DateTime Clock, TimeSpan? Offset);

/// <summary>Dates and times in their usual spellings.</summary>
internal static partial class DateText
{
    private const int FirstYear = 1900,
        LastYear = 2199,
        LongestSpelling = 64;

    private static readonly string[] NamedMonthFormats =
    [
        .. from month in new[] { "MMM", "MMMM" }
        from format in new[]
        {
            $"d {month} yyyy",
            $"{month} d yyyy",
            $"yyyy {month} d",
            $"d {month} yy",
            $"{month} d yy",
        }
        select format,
    ];

    /// <summary>
    /// The time, or null where the text is none. The order matters only to all-number dates that do not start with
    /// their year.
    /// </summary>
    public static WrittenTime? Parse(ReadOnlySpan<char> text, DateOrder order)
    {
        if (ParseNumbers(text, order) is { } plain)
        {
            return new(plain, null);
        }

        if (text.Length > LongestSpelling)
        {
            return null;
        }

        if (IsSerial(text, out var days))
        {
            return new(DateTime.FromOADate(days), null);
        }

        if (
            text.Length is 10 or 13
            && text[0] == '1'
            && long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var unix)
        )
        {
            return new(new DateTime(1970, 1, 1).AddMilliseconds(text.Length == 10 ? unix * 1000 : unix), TimeSpan.Zero);
        }

        var time = TimeOfDay().Match(text.ToString());
        var date = time.Success ? text[..time.Index] : text;
        return (ParseNumbers(date, order) ?? ParseNamedMonth(date)) is not { } day ? null
            : time.Success ? At(day, time)
            : new(day, null);
    }

    /// <summary>Whether the text, which was read as this time, gives only two digits of its year.</summary>
    public static bool OmitsCentury(ReadOnlySpan<char> text, WrittenTime time)
    {
        Span<char> year = stackalloc char[4];
        time.Clock.Year.TryFormat(year, out _, provider: CultureInfo.InvariantCulture);
        var isOneNumber = !text.ContainsAnyExceptInRange('0', '9') || IsSerial(text, out _);
        return !isOneNumber && !text.Contains(year, StringComparison.Ordinal);
    }

    /// <summary>Whether the text starts with a day and a month, in either order, as 03/04/2026 does.</summary>
    public static bool DependsOnOrder(ReadOnlySpan<char> text) => DayAndMonth().IsMatch(text);

    /// <summary>
    /// A spreadsheet's count of days, which shows when a date cell loses its format. Only 1954 to 2064 are believed.
    /// </summary>
    public static bool IsSerial(ReadOnlySpan<char> text, out double days)
    {
        days =
            text.Length == 5 || (text.Length > 6 && text[5] is '.' or ',')
                ? NumberText.Parse(text, text.Contains(',') ? DecimalMark.Comma : DecimalMark.Point) ?? 0
                : 0;
        return days is >= 20_000 and < 60_000;
    }

    private static DateTime? ParseNumbers(ReadOnlySpan<char> text, DateOrder order)
    {
        if (text.Length == 8 && !text.ContainsAnyExceptInRange('0', '9'))
        {
            return text[0] is '1' or '2' ? Date(text[..4], text[4..6], text[6..]) : null;
        }

        Span<Range> parts = stackalloc Range[4];
        if (
            text.SplitAny(parts, "-/.年月日", StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            != 3
        )
        {
            return null;
        }

        var first = text[parts[0]];
        return first.Length == 4 || (order == DateOrder.Ymd && text[parts[2]].Length <= 2)
                ? Date(first, text[parts[1]], text[parts[2]])
            : order == DateOrder.Dmy ? Date(text[parts[2]], text[parts[1]], first)
            : order == DateOrder.Mdy ? Date(text[parts[2]], first, text[parts[1]])
            : null;
    }

    private static DateTime? Date(ReadOnlySpan<char> yearText, ReadOnlySpan<char> monthText, ReadOnlySpan<char> dayText)
    {
        var (year, month, day) = (Digits(yearText), Digits(monthText), Digits(dayText));
        year = yearText.Length == 2 && year >= 0 ? CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(year) : year;
        return
            year is >= FirstYear and <= LastYear
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
    }

    private static DateTime? ParseNamedMonth(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyInRange('A', 'z'))
        {
            return null;
        }

        var words = string.Join(
            ' ',
            DateWord().Matches(Decoration().Replace(text.ToString(), " ")).Select(word => word.Value)
        );
        return
            DateTime.TryParseExact(
                words,
                NamedMonthFormats,
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var date
            ) && date.Year is >= FirstYear and <= LastYear
            ? date
            : null;
    }

    private static WrittenTime? At(DateTime day, Match time)
    {
        var hour = Part("hour");
        var minute = Part("minute");
        var second = Part("second");
        var half = time.Groups["half"].Value.ToUpperInvariant();
        var offset = new TimeSpan(Part("offsetHours"), Part("offsetMinutes"), 0);
        if (
            hour > (half == "" ? 23 : 12)
            || minute > 59
            || second > 59
            || offset.TotalHours > 14
            || Part("offsetMinutes") > 59
        )
        {
            return null;
        }

        hour = half == "" ? hour : (hour % 12) + (half == "P" ? 12 : 0);
        var ticks = Digits(time.Groups["fraction"].Value.PadRight(7, '0').AsSpan(0, 7));
        var clock = (day + new TimeSpan(hour, minute, second)).AddTicks(ticks);
        return new(
            clock,
            !time.Groups["zone"].Success ? null
                : time.Groups["sign"].Value is "+" or "" ? offset
                : -offset
        );

        int Part(string name) => Math.Max(0, Digits(time.Groups[name].ValueSpan));
    }

    private static int Digits(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : -1;

    [GeneratedRegex(@"^[0-9]{1,2} ?[-/.] ?[0-9]{1,2} ?[-/.]")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex(
        """
            (T|,?\s+(at\s+)?) (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) ( : (?<second>[0-9]{2}) ([.,](?<fraction>[0-9]+))? )? \s* ((?<half>[AP])\.?M\.?)? \s*
            (?<zone> (Z|UTC|GMT) | (UTC|GMT)? (?<sign>[-+\u2212]) (?<offsetHours>[0-9]{1,2}) (:?(?<offsetMinutes>[0-9]{2}))? )? $
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeOfDay();

    // A weekday, the "rd" of 3rd, the "of" after it, and the last letter of Sept.
    [GeneratedRegex(
        @"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=[0-9])(st|nd|rd|th)\b|\bof\b|(?<=sep)t\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Decoration();

    [GeneratedRegex(@"\p{L}+|[0-9]+")]
    private static partial Regex DateWord();
}
