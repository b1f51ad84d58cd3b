namespace MatchingService.Tables.Values;

/// <summary>Several dates in one cell, such as 2027-03-01; 2027-03-08.</summary>
internal static class DateList
{
    private const StringSplitOptions Parts = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    public static bool IsDate(string text) =>
        DateText.Parse(text, DateOrder.Dmy) is not null || DateText.Parse(text, DateOrder.Mdy) is not null;

    /// <summary>The dates as they are written, or null where the text is not a list of them.</summary>
    public static string[]? Split(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAny(";|\n,"))
        {
            return null;
        }

        // A comma may be part of a date, as in "March 4, 2027", so it separates only where nothing else does.
        var list = text.ToString();
        var parts = text.ContainsAny(";|\n") ? list.Split([';', '|', '\n'], Parts) : list.Split(',', Parts);
        return parts.Length > 0 && !IsDate(list) && parts.All(IsDate) ? parts : null;
    }
}
