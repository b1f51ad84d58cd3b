using System.Text.Json;
using MatchingService.Storage.Formats;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;

namespace MatchingService.Api.Http;

/// <summary>
/// Reads the URL more strictly than the framework does. A misspelt <c>dryRun</c> must not start a real run, and
/// 03/04/2026 must not be guessed at.
/// </summary>
internal sealed class UrlGuard(RequestDelegate next)
{
    public Task InvokeAsync(HttpContext context)
    {
        if (
            context.GetEndpoint() is not RouteEndpoint endpoint
            || endpoint.Metadata.GetMetadata<ITagsMetadata>() is null
        )
        {
            return next(context);
        }

        DecodeRouteId(context, endpoint);
        var known = QueryParameters(endpoint);
        var errors = new FieldErrors();
        foreach (var (name, values) in context.Request.Query)
        {
            if (!known.TryGetValue(name, out var type))
            {
                errors.Add(
                    name,
                    $"is not a known query parameter: this route takes "
                        + $"{(known.Count > 0 ? string.Join(", ", known.Keys) : "none")}"
                );
                continue;
            }

            errors
                .Require(values.Count == 1 || type.IsArray, name, "is given twice")
                .Require(
                    !values.ToString().Contains('\0', StringComparison.Ordinal),
                    name,
                    "must not hold a NUL character"
                )
                .Require(
                    type != typeof(DateOnly) || IsoDate.Parse(values) is not null,
                    name,
                    $"must be {IsoDate.Expected}"
                );
        }

        return errors.Any ? errors.ToProblem().ExecuteAsync(context) : next(context);
    }

    private static Dictionary<string, Type> QueryParameters(RouteEndpoint endpoint) =>
        endpoint
            .Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
            .Select(parameter =>
                (
                    parameter.Name,
                    Type: Nullable.GetUnderlyingType(parameter.ParameterInfo.ParameterType)
                        ?? parameter.ParameterInfo.ParameterType
                )
            )
            .Where(parameter =>
                IsReadFromText(parameter.Type) && endpoint.RoutePattern.GetParameter(parameter.Name) is null
            )
            .ToDictionary(
                parameter => JsonNamingPolicy.CamelCase.ConvertName(parameter.Name),
                parameter => parameter.Type,
                StringComparer.OrdinalIgnoreCase
            );

    private static bool IsReadFromText(Type type) =>
        type == typeof(string) || type == typeof(string[]) || (type.IsValueType && type != typeof(CancellationToken));

    // The server leaves %2F as it is, so an imported id such as "BB/12" could never be opted out.
    private static void DecodeRouteId(HttpContext context, RouteEndpoint endpoint)
    {
        if (context.Request.RouteValues["id"] is string id && id.Contains("%2F", StringComparison.OrdinalIgnoreCase))
        {
            var raw = context
                .Features.GetRequiredFeature<IHttpRequestFeature>()
                .RawTarget.Split('?')[0]
                .TrimEnd('/')
                .Split('/');
            var fromEnd = endpoint
                .RoutePattern.PathSegments.SkipWhile(segment => !segment.Parts[0].IsParameter)
                .Count();
            context.Request.RouteValues["id"] = Uri.UnescapeDataString(raw[^fromEnd]);
        }
    }
}
