using System.Text.Json;
using System.Text.RegularExpressions;
using MatchingService.Storage.Formats;

namespace MatchingService.Api.Http;

/// <summary>Says in the caller's terms, not in .NET's, why a body could not be read.</summary>
internal static partial class JsonFault
{
    public static ValidationProblem ToProblem(JsonException exception)
    {
        // A converter that reads a nested document wraps the fault found inside it.
        var path = exception.Path?.TrimStart('$') ?? "";
        while (exception.InnerException is JsonException { Path: not null } inner)
        {
            exception = inner;
            path = path + inner.Path.TrimStart('$');
        }

        var field = path.Length > 0 ? path.TrimStart('.') : "body";
        var message = exception.Message;
        if (exception.InnerException is JsonException)
        {
            var cause = message.Contains("maximum configured depth", StringComparison.Ordinal)
                ? $"is nested more than {StoredJson.MaxDepth} levels deep"
                : $"is not valid JSON at line {exception.LineNumber + 1}, position {exception.BytePositionInLine + 1}";
            return Problems.Invalid("body", cause);
        }

        if (MissingFields().Match(message) is { Success: true } missing)
        {
            var prefix = path.Length > 0 ? field + "." : "";
            return missing
                .Groups["name"]
                .Captures.Aggregate(new FieldErrors(), (errors, name) => errors.Add(prefix + name.Value, "is required"))
                .ToProblem();
        }

        return Problems.Invalid(
            field,
            message switch
            {
                _ when message.StartsWith("must ", StringComparison.Ordinal) => message,
                _ when message.Contains("could not be mapped", StringComparison.Ordinal) => "is not a known field",
                _ when message.StartsWith("Duplicate", StringComparison.Ordinal) => "is given twice",
                _ when message.Contains("doesn't allow", StringComparison.Ordinal) => "must not be null",
                _ => $"must be {Describe(TargetType().Match(message).Groups["type"].Value)}",
            }
        );
    }

    public static string Describe(string typeName) =>
        typeName switch
        {
            _ when Has(typeName, "Dictionary") => "an object",
            _ when Has(typeName, "List`") || Has(typeName, "[]") => "an array",
            _ when Has(typeName, "Int32") || Has(typeName, "<int>") || typeName == "int" => "a whole number",
            _ when Has(typeName, "double") || Has(typeName, "Single") => "a number",
            _ when Has(typeName, "bool") => "true or false",
            _ when Has(typeName, "string") => "valid text in quotes",
            _ when Has(typeName, "Guid") => "an id that this service gave out",
            _ => "an object",
        };

    private static bool Has(string typeName, string part) =>
        typeName.Contains(part, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"missing required properties[^:]*:(\W*(?<name>\w+))+")]
    private static partial Regex MissingFields();

    [GeneratedRegex(@"could not be converted to (?<type>\S+)\.")]
    private static partial Regex TargetType();
}
