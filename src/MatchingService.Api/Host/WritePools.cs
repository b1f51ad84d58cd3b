using MatchingService.Storage;
using MatchingService.Storage.Connections;

namespace MatchingService.Api.Host;

/// <summary>
/// Moves each request that may write out of the general pool, once it is authorized. However many of them then wait
/// for a run or an import, reads and jobs keep their connections.
/// </summary>
internal sealed class WritePools(RequestDelegate next, Database database)
{
    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            database.Move(
                context.RequestServices.GetRequiredService<MatchingDb>(),
                request.Path.StartsWithSegments("/notifications") ? Pool.Delivery : Pool.Writes
            );
        }

        return next(context);
    }
}
