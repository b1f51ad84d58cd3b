using System.Globalization;

namespace MatchingService.Storage.Formats;

/// <summary>Dates on the wire. The bounds leave room for any interval to be added without overflow.</summary>
internal static class IsoDate
{
    public const string Expected = "a date such as \"2026-03-01\", in the years 1900 to 2199";

    public static bool InRange(DateOnly date) => date.Year is >= 1900 and <= 2199;

    public static DateOnly? Parse(string? text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && InRange(date)
            ? date
            : null;

    public static string Format(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);
}
