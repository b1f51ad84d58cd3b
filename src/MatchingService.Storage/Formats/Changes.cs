using System.Text.Json;
using System.Text.Json.Serialization;

namespace MatchingService.Storage.Formats;

/// <summary>
/// The body of a PUT. A field that it leaves out keeps its stored value, and null clears it or restores its default.
/// </summary>
[JsonConverter(typeof(ChangesConverter))]
internal sealed class Changes<T>(JsonElement given, JsonSerializerOptions options)
    where T : class
{
    /// <param name="field">The name of one of the record's own fields, in any case.</param>
    public bool Gives(string field) => Given(field) is not null;

    /// <summary>A field as it was sent; null where it was left out.</summary>
    public JsonElement? Given(string field) => JsonOverlay.Find(given, field);

    /// <summary>The whole record after the changes. Read the stored one under a lock, or a rival's change is lost.</summary>
    /// <param name="stored">Null for a new record, which needs its required fields.</param>
    /// <param name="path">Where the changes stand in the request.</param>
    /// <exception cref="UnreadableChangesException">A field is unknown, missing or of the wrong type.</exception>
    public T Over(T? stored, string path = "$")
    {
        var before = stored is null ? (JsonElement?)null : JsonSerializer.SerializeToElement(stored, options);
        try
        {
            return JsonSerializer.Deserialize<T>(
                JsonOverlay.Of(given, before, options.GetTypeInfo(typeof(T))),
                options
            )!;
        }
        catch (JsonException fault)
        {
            throw new UnreadableChangesException(path, fault);
        }
    }
}

/// <summary>Marks a body that arrives as <see cref="Changes{T}"/>, so that none of its fields is described as required.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class KeepsWhatIsLeftOutAttribute : Attribute;

/// <summary>A fault in the caller's JSON, which shows only once the stored record is known.</summary>
internal sealed class UnreadableChangesException(string path, JsonException fault)
    : JsonException(fault.Message, path, lineNumber: null, bytePositionInLine: null, fault);

internal sealed class ChangesConverter : JsonConverterFactory
{
    /// <summary>The record that a type of changes is for; null for any other type.</summary>
    public static Type? RecordOf(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Changes<>)
            ? type.GenericTypeArguments[0]
            : null;

    public override bool CanConvert(Type typeToConvert) => RecordOf(typeToConvert) is not null;

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Converter<>).MakeGenericType(RecordOf(typeToConvert)!))!;

    private sealed class Converter<T> : JsonConverter<Changes<T>>
        where T : class
    {
        public override Changes<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            // A name that is not valid text fails here, where the serializer reports it as the caller's fault.
            for (var ahead = reader; ahead.Read() && ahead.CurrentDepth > reader.CurrentDepth; )
            {
                _ = ahead.TokenType == JsonTokenType.PropertyName ? ahead.GetString() : null;
            }

            return new(JsonElement.ParseValue(ref reader), options);
        }

        public override void Write(Utf8JsonWriter writer, Changes<T> value, JsonSerializerOptions options) =>
            throw new NotSupportedException("Changes are only ever read.");
    }
}
