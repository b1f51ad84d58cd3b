using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Http.Features;

namespace MatchingService.Api.Access;

/// <summary>
/// Tells the request's context who is calling, and answers 403 where a key asks for more than its limits allow.
/// </summary>
internal sealed class CallerScope(RequestDelegate next)
{
    public async Task InvokeAsync(HttpContext context)
    {
        if (context.User.Identity is not { IsAuthenticated: true })
        {
            await next(context);
            return;
        }

        var caller = context.Features.GetRequiredFeature<Caller>();
        if (caller.IsScoped && context.GetEndpoint() is RouteEndpoint route && !RouteScope.IsDeclaredOn(route))
        {
            await RefuseAsync(context, $"{caller.ScopeText}, and this route concerns the whole service.");
            return;
        }

        context.RequestServices.GetRequiredService<MatchingDb>().ActFor(caller);
        try
        {
            await next(context);
        }
        catch (OutOfScopeException refusal) when (!context.Response.HasStarted)
        {
            await RefuseAsync(context, refusal.Message);
        }
    }

    private static Task RefuseAsync(HttpContext context, string cause) =>
        TypedResults.Problem(cause, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);
}
