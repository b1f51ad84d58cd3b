using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace MatchingService.Api.Http;

internal static class Json
{
    public const int MaxDepth = 16;

    /// <summary>The API's own format, for code that writes or reads it by hand.</summary>
    public static JsonSerializerOptions Api { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    /// <summary>For jsonb columns. It passes over unknown fields, so an older replica reads what a newer one wrote.</summary>
    public static JsonSerializerOptions Stored { get; } =
        new(Api) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Skip };

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        // Answers are never embedded in HTML, and messages stay readable in a terminal.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.MaxDepth = MaxDepth;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.AllowDuplicateProperties = false;
        options.RespectNullableAnnotations = true;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { PassOverReadOnlyFields } };
        options.Converters.Add(new BloodGroupConverter());
        options.Converters.Add(new LowerCaseEnumConverter());
        options.Converters.Add(new DateConverter());
        options.Converters.Add(new TextConverter());
        options.Converters.Add(new AlphaConverter());
        return options;
    }

    private static void PassOverReadOnlyFields(JsonTypeInfo body)
    {
        var view = body.Type.GetCustomAttribute<ReadBackAsAttribute>()?.View;
        foreach (
            var added in view?.GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
                ?? []
        )
        {
            var ignored = body.CreateJsonPropertyInfo(
                typeof(JsonElement?),
                JsonNamingPolicy.CamelCase.ConvertName(added.Name)
            );
            ignored.Set = (_, _) => { };
            body.Properties.Add(ignored);
        }
    }
}

/// <summary>Lets a body carry the read-only fields of its view, so that what GET answers can be edited and PUT back.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class ReadBackAsAttribute(Type view) : Attribute
{
    public Type View => view;
}
