using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace MatchingService.Storage.Formats;

/// <summary>The format of jsonb columns. The API spells values in the same way, and reads more strictly.</summary>
internal static class StoredJson
{
    public const int MaxDepth = 16;

    /// <summary>Passes over unknown fields, so that what was stored opens after a field is gone.</summary>
    public static JsonSerializerOptions Options { get; } =
        Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        // This JSON is never embedded in HTML, and messages stay readable in a terminal.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.MaxDepth = MaxDepth;
        options.AllowDuplicateProperties = false;
        options.RespectNullableAnnotations = true;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.TypeInfoResolver = new DefaultJsonTypeInfoResolver();
        options.Converters.Add(new BloodGroupConverter());
        options.Converters.Add(new StockGroupConverter());
        options.Converters.Add(new LowerCaseEnumConverter());
        options.Converters.Add(new DateConverter());
        options.Converters.Add(new TextConverter());
        options.Converters.Add(new AlphaConverter());
        return options;
    }
}
