using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Core.Supply;
using MatchingService.Tables;
using MatchingService.Tables.Values;

namespace MatchingService.Storage.Formats;

/// <summary>A value that travels as a string, and says what it must look like when it does not.</summary>
internal abstract class SpelledConverter<T> : JsonConverter<T>
    where T : struct
{
    protected abstract string Expected { get; }

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        (reader.TokenType == JsonTokenType.String ? Parse(reader.GetString()!) : null)
        ?? throw new JsonException($"must be {Expected}");

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(Format(value));

    protected abstract T? Parse(string text);

    protected abstract string Format(T value);
}

internal sealed class DateConverter : SpelledConverter<DateOnly>
{
    protected override string Expected => IsoDate.Expected;

    protected override DateOnly? Parse(string text) => IsoDate.Parse(text);

    protected override string Format(DateOnly value) => IsoDate.Format(value);
}

internal sealed class BloodGroupConverter : SpelledConverter<BloodGroup>
{
    protected override string Expected => "a blood group such as \"O+\", \"AB-\" or \"Bombay\"";

    protected override BloodGroup? Parse(string text) => BloodGroupText.Parse(text);

    protected override string Format(BloodGroup value) => BloodGroupText.Format(value);
}

internal sealed class StockGroupConverter : SpelledConverter<StockGroup>
{
    protected override string Expected => "a blood group such as \"O+\" or \"AB-\", or \"O\" for both signs";

    protected override StockGroup? Parse(string text) => StockGroupText.Parse(text);

    protected override string Format(StockGroup value) => StockGroupText.Format(value);
}

internal sealed class TimeOfDayConverter : SpelledConverter<TimeOnly>
{
    protected override string Expected => "a time of day such as \"06:00\"";

    protected override TimeOnly? Parse(string text) =>
        TimeOnly.TryParseExact(
            text,
            ["H:mm", "HH:mm':00'"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        )
            ? time
            : null;

    protected override string Format(TimeOnly value) => value.ToString("HH:mm", CultureInfo.InvariantCulture);
}

internal sealed class LowerCaseEnumConverter : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsEnum;

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Converter<>).MakeGenericType(typeToConvert))!;

    private sealed class Converter<T> : SpelledConverter<T>
        where T : struct, Enum
    {
        protected override string Expected => EnumText.Expected<T>();

        protected override T? Parse(string text) => EnumText.Parse<T>(text);

        protected override string Format(T value) => value.ToText();
    }
}

/// <summary>Refuses the one character that PostgreSQL cannot store.</summary>
internal sealed class TextConverter : JsonConverter<string>
{
    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetString() is { } text && !text.Contains('\0', StringComparison.Ordinal)
            ? text
            : throw new JsonException("must not hold a NUL character");

    public override string ReadAsPropertyName(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    ) => Read(ref reader, typeToConvert, options);

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);

    public override void WriteAsPropertyName(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WritePropertyName(value);
}

internal sealed class AlphaConverter : JsonConverter<Alpha>
{
    public override Alpha Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType switch
        {
            JsonTokenType.Number => Alpha.From(reader.GetDouble()),
            JsonTokenType.String => Alpha.Parse(reader.GetString()!),
            _ => null,
        } ?? throw new JsonException($"must be {Alpha.Expected}");

    public override void Write(Utf8JsonWriter writer, Alpha value, JsonSerializerOptions options)
    {
        if (value.PerDegree)
        {
            writer.WriteStringValue(value.ToString());
        }
        else
        {
            writer.WriteNumberValue(value.Factor);
        }
    }
}

/// <summary>The last day of a bar. Any date past the usual years stands for a bar that never ends.</summary>
internal sealed class EndOfBarConverter : SpelledConverter<DateOnly>
{
    protected override string Expected => "a date such as \"2026-03-01\", or \"9999-12-31\" for good";

    protected override DateOnly? Parse(string text) =>
        IsoDate.Parse(text)
        ?? (DateOnly.TryParseExact(text, "O", out var date) && date.Year > 1900 ? DateOnly.MaxValue : null);

    protected override string Format(DateOnly value) => IsoDate.Format(value);
}
