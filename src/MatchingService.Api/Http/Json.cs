using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using MatchingService.Storage.Formats;

namespace MatchingService.Api.Http;

internal static class Json
{
    private static readonly DefaultJsonTypeInfoResolver Resolver = new()
    {
        Modifiers = { PassOverReadOnlyFields, ProblemCodes.AddToEach },
    };

    /// <summary>The API's own format, for code that writes or reads it by hand.</summary>
    public static JsonSerializerOptions Api { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        StoredJson.Configure(options);
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;

        // Options with the very same resolver and converters share what they learn of each type.
        options.TypeInfoResolver = Resolver;
        options.Converters.Clear();
        foreach (var converter in StoredJson.Options.Converters)
        {
            options.Converters.Add(converter);
        }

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

/// <summary>
/// Lets a body carry the read-only fields of its view, so that what GET answers can be edited and PUT back.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class ReadBackAsAttribute(Type view) : Attribute
{
    public Type View => view;
}
