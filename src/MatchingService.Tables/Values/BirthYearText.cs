using System.Globalization;
using System.Text.RegularExpressions;

namespace MatchingService.Tables.Values;

/// <summary>Years and dates of birth, which lie in the past however their century is written.</summary>
internal static partial class BirthYearText
{
    private const int MostYearsSinceDonorData = 10;

    /// <param name="order">Null where the request gives none. It matters only to years of two digits.</param>
    /// <returns>Null where the text has no year, or one after <paramref name="thisYear"/>.</returns>
    public static int? Parse(ReadOnlySpan<char> text, DateOrder? order, int thisYear)
    {
        var year = ParseDate(text, order, thisYear)?.Clock.Year ?? YearWithoutDate(text);
        return year <= thisYear ? year : null;
    }

    /// <param name="order">It is tried first. Without one, the day is taken to come first.</param>
    /// <returns>Null where the text is not a whole date.</returns>
    public static WrittenTime? ParseDate(ReadOnlySpan<char> text, DateOrder? order, int thisYear)
    {
        var written = DateText.Parse(text, order ?? DateOrder.Dmy)
            ?? DateText.Parse(text, DateOrder.Mdy)
            ?? DateText.Parse(text, DateOrder.Dmy)
            ?? DateText.Parse(text, DateOrder.Ymd);
        if (written is { } date)
        {
            var isOfLastCentury = date.Clock.Year > thisYear && DateText.OmitsCentury(text, date);
            return isOfLastCentury ? date with { Clock = date.Clock.AddYears(-100) } : date;
        }

        // A spreadsheet's count of days that is too old for other dates.
        return text.Length == 5 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var days)
            ? new(DateTime.FromOADate(days), null)
            : null;
    }

    /// <summary>Replaces each quoted date in a message that is old enough to be one of birth.</summary>
    public static string Conceal(string message, int thisYear) =>
        QuotedDate()
            .Replace(message, quoted =>
                Parse(quoted.Groups["text"].ValueSpan, null, thisYear) < thisYear - MostYearsSinceDonorData
                    ? "(a date)"
                    : quoted.Value
            );

    // A year alone, or a date with parts unknown.
    private static int? YearWithoutDate(ReadOnlySpan<char> text)
    {
        var years = Year().Matches(text.ToString());
        return years.Count == 1
            ? int.Parse(string.Concat(years[0].Value.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture)
            : null;
    }

    [GeneratedRegex(@"(?<![0-9])(18|19|20)[0-9]{2}(?![0-9])|^(1[.,' ]9|2[.,' ]0)[0-9]{2}(?=([.,]0+)?$)")]
    private static partial Regex Year();

    // A plain number is more likely an id, so a date needs two separators.
    [GeneratedRegex(@"'(?<text>\w{1,9}[-/., ]+\w{1,9}[-/., ]+[0-9]{1,4}([T ][0-9:.+ APMZ-]{4,24})?)'")]
    private static partial Regex QuotedDate();
}
