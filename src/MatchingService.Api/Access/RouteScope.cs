using MatchingService.Storage;

namespace MatchingService.Api.Access;

/// <summary>
/// How a route keeps a key inside its regions. A route that declares none is closed to keys with regions. Groups cannot
/// declare one, so that no route is opened by where it happens to be added.
/// </summary>
internal static class RouteScope
{
    private static readonly object Declared = new();

    public static bool IsDeclaredOn(Endpoint route) => route.Metadata.Contains(Declared);

    /// <summary>
    /// The route reads and writes through <see cref="RegionFilters"/>. It checks each region that the request names,
    /// and holds any SQL of its own to the caller's regions.
    /// </summary>
    public static RouteHandlerBuilder ScopedByRows(this RouteHandlerBuilder route) => route.WithMetadata(Declared);

    /// <summary>The route's <c>{id}</c> is a region, which the caller must reach. Its rows are filtered too.</summary>
    public static RouteHandlerBuilder ScopedByRegionId(this RouteHandlerBuilder route) =>
        route
            .ScopedByRows()
            .AddEndpointFilter(
                (call, next) =>
                {
                    var http = call.HttpContext;
                    http.RequestServices.GetRequiredService<MatchingDb>()
                        .Caller.RequireRegion((string)http.Request.RouteValues["id"]!);
                    return next(call);
                }
            );

    /// <summary>The route tells only of the caller's own key.</summary>
    public static RouteHandlerBuilder ScopedToCaller(this RouteHandlerBuilder route) => route.WithMetadata(Declared);
}
