using MatchingService.Core;

namespace MatchingService.Api.Host;

/// <summary>
/// Serves everything under the proxy's prefix. A request may come with it or without, since some proxies strip it and
/// probes never pass the proxy. Every link in an answer has it.
/// </summary>
internal static class PathPrefix
{
    private static readonly string[] Pages = ["/swagger", "/dashboard"];

    public static void UsePathPrefix(this WebApplication app, PathString prefix)
    {
        if (!prefix.HasValue)
        {
            return;
        }

        app.Use(
            (context, next) =>
            {
                var request = context.Request;
                if (request.Path.StartsWithSegments(prefix, out var rest))
                {
                    if (!rest.HasValue)
                    {
                        // The dashboard's links are relative to the slash.
                        context.Response.Redirect($"{prefix}/{request.QueryString}");
                        return Task.CompletedTask;
                    }

                    request.Path = rest;
                }

                request.PathBase = prefix;
                context.Response.OnStarting(() => AddToLocation(context.Response.Headers, prefix));
                return next(context);
            }
        );
    }

    /// <exception cref="BadInputException">A route starts with the prefix, so paths would be ambiguous.</exception>
    public static void RequireUnused(IEndpointRouteBuilder routes, PathString prefix)
    {
        if (!prefix.HasValue)
        {
            return;
        }

        var first = FirstSegment(prefix.Value);
        var taken = routes
            .DataSources.SelectMany(source => source.Endpoints)
            .OfType<RouteEndpoint>()
            .Select(endpoint => endpoint.RoutePattern.RawText ?? "")
            .Concat(Pages)
            .Select(FirstSegment);
        if (taken.Contains(first, StringComparer.OrdinalIgnoreCase))
        {
            throw new BadInputException(
                $"Matching__PathBase must not start with /{first}, as the service's own paths do."
            );
        }
    }

    private static string FirstSegment(string path) => path.TrimStart('/').Split('/')[0];

    private static Task AddToLocation(IHeaderDictionary headers, PathString prefix)
    {
        if (
            headers.Location.ToString() is ['/', not '/', ..] location
            && !location.StartsWith($"{prefix}/", StringComparison.Ordinal)
        )
        {
            headers.Location = $"{prefix}{location}";
        }

        return Task.CompletedTask;
    }
}
