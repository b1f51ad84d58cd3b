using System.Globalization;
using System.Text.RegularExpressions;

namespace MatchingService.Tables.Values;

/// <summary>Takes the year from a year or a date of birth. The day and the month are never returned.</summary>
internal static partial class BirthYearText
{
    private const int MostYearsSinceDonorData = 10;

    /// <param name="order">Null where the request gives none. It matters only to years of two digits.</param>
    /// <returns>Null where the text has no year, or one after <paramref name="thisYear"/>.</returns>
    public static int? Parse(ReadOnlySpan<char> text, DateOrder? order, int thisYear)
    {
        var written = DateText.Parse(text, order ?? DateOrder.Dmy)
            ?? DateText.Parse(text, DateOrder.Mdy)
            ?? DateText.Parse(text, DateOrder.Ymd);
        var year = written?.Clock.Year ?? YearWithoutDate(text);
        if (written is { } date && year > thisYear && DateText.OmitsCentury(text, date))
        {
            year -= 100;
        }

        return year <= thisYear ? year : null;
    }

    /// <summary>Replaces each quoted date in a message that is old enough to be one of birth.</summary>
    public static string Conceal(string message, int thisYear) =>
        QuotedDate()
            .Replace(message, quoted =>
                Parse(quoted.Groups["text"].ValueSpan, null, thisYear) < thisYear - MostYearsSinceDonorData
                    ? "(a date)"
                    : quoted.Value
            );

    // A year alone, a date with parts unknown, or a spreadsheet's count of days that is too old for other dates.
    private static int? YearWithoutDate(ReadOnlySpan<char> text)
    {
        if (text.Length == 5 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var days))
        {
            return DateTime.FromOADate(days).Year;
        }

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
