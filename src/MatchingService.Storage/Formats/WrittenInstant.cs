using System.Globalization;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace MatchingService.Storage.Formats;

/// <summary>An instant as the caller wrote it. With no offset it takes its meaning from a region's zone.</summary>
[JsonConverter(typeof(Converter))]
internal readonly partial record struct WrittenInstant(DateTime Local, TimeSpan? Offset)
{
    /// <summary>The instant in UTC. A skipped or repeated local time is read with the zone's standard offset.</summary>
    public DateTimeOffset In(TimeZoneInfo zone)
    {
        var local = DateTime.SpecifyKind(Local, DateTimeKind.Unspecified);
        return new DateTimeOffset(local, Offset ?? zone.GetUtcOffset(local)).ToUniversalTime();
    }

    [GeneratedRegex(
        @"^[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?(?<offset>Z|[+-][0-9]{2}(:?[0-9]{2})?)?)?\z",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Shape();

    private sealed class Converter : SpelledConverter<WrittenInstant>
    {
        protected override string Expected =>
            "an instant such as \"2026-03-01T09:30:00+05:30\", in the years 1900 to 2199";

        protected override WrittenInstant? Parse(string text) =>
            Shape().Match(text) is { Success: true } match
            && DateTimeOffset.TryParse(
                text.ToUpperInvariant(),
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var instant
            )
            && IsoDate.InRange(DateOnly.FromDateTime(instant.DateTime))
                ? new WrittenInstant(instant.DateTime, match.Groups["offset"].Success ? instant.Offset : null)
                : null;

        protected override string Format(WrittenInstant value) =>
            value.Offset is { } offset
                ? new DateTimeOffset(value.Local, offset).ToString("O", CultureInfo.InvariantCulture)
                : value.Local.ToString("s", CultureInfo.InvariantCulture);
    }
}
