using System.Collections.Immutable;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MatchingService.Api.Tests.Releases.Interface;

/// <summary>
/// Reads the parts of an OpenAPI description. Schemas are followed by use, so their names may change.
/// </summary>
internal sealed partial class RouteParts
{
    private readonly JsonNode schemas;
    private readonly List<InterfacePart> parts = [];

    private RouteParts(JsonNode description) => schemas = description["components"]["schemas"];

    public static List<InterfacePart> Of(JsonNode description)
    {
        var reader = new RouteParts(description);
        foreach (var (path, operations) in Members(description["paths"]))
        {
            foreach (var (method, operation) in Members(operations))
            {
                reader.AddRoute($"{method.ToUpperInvariant()} {path}", operation);
            }
        }

        return reader.parts;
    }

    private static JsonObject Members(JsonNode node) => node?.AsObject() ?? [];

    private static JsonArray Elements(JsonNode node) => node?.AsArray() ?? [];

    private static bool IsSet(JsonNode node, string flag) => (bool?)node[flag] == true;

    private void AddRoute(string route, JsonNode operation)
    {
        parts.Add(new(route, null, Direction.Input));
        if (Elements(operation["security"]).Count > 0)
        {
            parts.Add(new($"{route} key", route, Direction.Input) { Required = true });
        }

        foreach (var role in Roles().Match(operation.Text("description") ?? "").Groups["role"].Captures)
        {
            parts.Add(new($"{route} role {role}", route, Direction.Input));
        }

        foreach (var parameter in Elements(operation["parameters"]))
        {
            var name = $"{route} {parameter["in"]} {parameter["name"]}";
            AddValue(
                new(name, route, Direction.Input) { Required = IsSet(parameter, "required") },
                parameter["schema"],
                []
            );
        }

        if (operation["requestBody"] is { } body)
        {
            AddContent(new($"{route} body", route, Direction.Input) { Required = IsSet(body, "required") }, body);
        }

        // A route may learn to serve what it refused, so only the form of its errors is promised.
        foreach (var (status, answer) in Members(operation["responses"]))
        {
            AddContent(
                new($"{route} {status}", route, Direction.Output) { Removable = !status.StartsWith('2') },
                answer
            );
        }
    }

    private void AddContent(InterfacePart message, JsonNode description)
    {
        parts.Add(message);
        foreach (var (mediaType, content) in Members(description["content"]))
        {
            AddValue(
                new($"{message.Name} {mediaType} $", message.Name, message.Direction),
                content["schema"] ?? new JsonObject(),
                []
            );
        }
    }

    /// <param name="enclosing">The schemas that hold this one, so that a recursive schema ends.</param>
    private void AddValue(InterfacePart part, JsonNode schema, ImmutableHashSet<string> enclosing)
    {
        part = part with { Nullable = part.Nullable || IsSet(schema, "nullable") };
        if (schema["allOf"] is JsonArray wrapped)
        {
            AddValue(part, wrapped.Single(), enclosing);
        }
        else if (schema.Text("$ref") is { } reference)
        {
            var target = enclosing.Contains(reference) ? new JsonObject() : schemas[reference.Split('/')[^1]];
            AddValue(part, target, enclosing.Add(reference));
        }
        else
        {
            string[] type = [schema.Text("type"), schema.Text("format"), schema.Text("pattern")];
            parts.Add(part with { Type = string.Join(' ', type.OfType<string>()) });
            AddChildren(part, schema, enclosing);
        }
    }

    private void AddChildren(InterfacePart parent, JsonNode schema, ImmutableHashSet<string> enclosing)
    {
        InterfacePart Child(string suffix) => new(parent.Name + suffix, parent.Name, parent.Direction);

        parts.AddRange(Elements(schema["enum"]).OfType<JsonNode>().Select(value => Child($"={value}")));

        var required = Elements(schema["required"]).GetValues<string>().ToHashSet();
        foreach (var (name, field) in Members(schema["properties"]))
        {
            var isIgnored = parent.Direction == Direction.Input && IsSet(field, "readOnly");
            var child = Child($".{name}") with { Required = required.Contains(name) && !isIgnored };

            // The first release described an answer's nullable enum only as optional.
            var isOptionalEnum = parent.Direction == Direction.Output && !child.Required && NamesEnum(field);
            AddValue(child with { Nullable = isOptionalEnum }, field, enclosing);
        }

        if (schema["items"] is { } items)
        {
            AddValue(Child("[]"), items, enclosing);
        }

        if (schema["additionalProperties"] is JsonObject values)
        {
            AddValue(Child(".*"), values, enclosing);
        }

        foreach (var form in Elements(schema["oneOf"]))
        {
            AddValue(Child($"({form.Text("type") ?? "object"})"), form, enclosing);
        }
    }

    private bool NamesEnum(JsonNode field) =>
        field["allOf"]?[0].Text("$ref") is { } reference && schemas[reference.Split('/')[^1]]["enum"] is not null;

    [GeneratedRegex(@"Roles: ((?<role>\w+)(, )?)+")]
    private static partial Regex Roles();
}
