using MatchingService.Storage;
using MatchingService.Storage.Connections;
using MatchingService.Storage.Queries;

namespace MatchingService.Api.Host;

/// <summary>
/// Moves each request that may write out of the general pool, once it is authorized. However many of them then wait
/// for a run or an import, reads and jobs keep their connections. Urgent ones must not queue behind those: an opt-out
/// stays until it is noted, and a few appeals stay during an import.
/// </summary>
internal sealed class WritePools(RequestDelegate next, Database database)
{
    private const int MostAppealsThatStay = 2;

    private int appeals;

    public Task InvokeAsync(HttpContext context)
    {
        var route = (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;
        var request = context.Request;
        return HttpMethods.IsGet(request.Method)
            || HttpMethods.IsHead(request.Method)
            || route == "/donors/{id}/opt-out"
                ? next(context)
            : request.Path.StartsWithSegments("/appeals") ? AppealAsync(context)
            : MoveAsync(context, request.Path.StartsWithSegments("/notifications") ? Pool.Delivery : Pool.Writes);
    }

    private static MatchingDb DbOf(HttpContext context) => context.RequestServices.GetRequiredService<MatchingDb>();

    private async Task AppealAsync(HttpContext context)
    {
        if (await DbOf(context).IsImportMergingAsync())
        {
            try
            {
                if (Interlocked.Increment(ref appeals) <= MostAppealsThatStay)
                {
                    await next(context);
                    return;
                }
            }
            finally
            {
                Interlocked.Decrement(ref appeals);
            }
        }

        await MoveAsync(context, Pool.Writes);
    }

    private Task MoveAsync(HttpContext context, Pool pool)
    {
        database.Move(DbOf(context), pool);
        return next(context);
    }
}
