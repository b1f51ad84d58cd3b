using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace MatchingService.Storage.Formats;

/// <summary>
/// Lays a caller's JSON over a stored record's. A list or a map replaces the stored one. A part that has a name, such as
/// a policy or an arm, keeps what is left out of it while its name stays. What was given is copied as written, so the
/// serializer still finds each of its faults.
/// </summary>
internal static class JsonOverlay
{
    private const string Name = "name";

    public static ReadOnlySpan<byte> Of(JsonElement given, JsonElement? stored, JsonTypeInfo type)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            Write(writer, given, stored, type);
        }

        return buffer.WrittenSpan;
    }

    public static JsonElement? Find(JsonElement? record, string field) =>
        record is { ValueKind: JsonValueKind.Object } fields
            ? fields
                .EnumerateObject()
                .Where(one => AreSame(one.Name, field))
                .Select(JsonElement? (one) => one.Value)
                .FirstOrDefault()
            : null;

    private static void Write(Utf8JsonWriter writer, JsonElement given, JsonElement? stored, JsonTypeInfo? type)
    {
        switch (given.ValueKind, type?.Kind)
        {
            case (JsonValueKind.Object, JsonTypeInfoKind.Object):
                WriteObject(writer, given, stored, type!);
                break;
            case (JsonValueKind.Array, JsonTypeInfoKind.Enumerable):
                WriteList(writer, given, stored, type!.Options.GetTypeInfo(type.ElementType!));
                break;
            default:
                writer.WriteRawValue(JsonMarshal.GetRawUtf8Value(given), skipInputValidation: true);
                break;
        }
    }

    private static void WriteObject(Utf8JsonWriter writer, JsonElement given, JsonElement? stored, JsonTypeInfo type)
    {
        writer.WriteStartObject();
        foreach (var field in given.EnumerateObject())
        {
            var property = type.Properties.FirstOrDefault(one => AreSame(one.Name, field.Name));

            // A field that cannot hold null gets its default by being absent.
            if (field.Value.ValueKind == JsonValueKind.Null && property is { IsRequired: false, IsSetNullable: false })
            {
                continue;
            }

            var part = Find(stored, field.Name);
            var isRenamed = Find(field.Value, Name) is not null && !HaveOneName(field.Value, part);
            writer.WritePropertyName(field.Name);
            Write(
                writer,
                field.Value,
                isRenamed ? null : part,
                property is null ? null : type.Options.GetTypeInfo(property.PropertyType)
            );
        }

        if (stored is { ValueKind: JsonValueKind.Object } before)
        {
            foreach (var field in before.EnumerateObject().Where(field => Find(given, field.Name) is null))
            {
                field.WriteTo(writer);
            }
        }

        writer.WriteEndObject();
    }

    private static void WriteList(Utf8JsonWriter writer, JsonElement given, JsonElement? stored, JsonTypeInfo itemType)
    {
        JsonElement?[] before = stored is { ValueKind: JsonValueKind.Array } items ? [.. items.EnumerateArray()] : [];
        writer.WriteStartArray();
        foreach (var item in given.EnumerateArray())
        {
            Write(writer, item, Array.Find(before, other => HaveOneName(item, other)), itemType);
        }

        writer.WriteEndArray();
    }

    private static bool HaveOneName(JsonElement given, JsonElement? stored) =>
        Find(given, Name) is { ValueKind: JsonValueKind.String } name
        && Find(stored, Name) is { ValueKind: JsonValueKind.String } other
        && IsText(name, other.GetString());

    private static bool IsText(JsonElement given, string? text)
    {
        try
        {
            return given.ValueEquals(text);
        }
        catch (InvalidOperationException)
        {
            // It is not valid text, which the serializer reports with its place.
            return false;
        }
    }

    private static bool AreSame(string name, string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);
}
