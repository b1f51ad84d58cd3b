using MatchingService.Api.Commands.Shared;
using MatchingService.Storage;

namespace MatchingService.Api.Commands.Demo;

/// <summary>
/// Has the donors live through the days that the sandbox clock is moved past. The answer waits for their reports, so
/// the next run already knows of them.
/// </summary>
internal sealed class DemoClock(DemoDonors donors, string key, TextWriter warnings) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);

    public void UseIn(WebApplication app) =>
        app.Use(
            (context, next) =>
                HttpMethods.IsPut(context.Request.Method) && context.Request.Path.StartsWithSegments("/sandbox/clock")
                    ? SetAsync(app, context, next)
                    : next(context)
        );

    public void Dispose() => turn.Dispose();

    private async Task SetAsync(WebApplication app, HttpContext context, RequestDelegate next)
    {
        var body = context.Response.Body;
        using var answer = new MemoryStream();
        context.Response.Body = answer;
        try
        {
            await next(context);
        }
        finally
        {
            context.Response.Body = body;
        }

        if (context.Response.StatusCode == StatusCodes.Status200OK)
        {
            await CatchUpAsync(app, await context.RequestServices.GetRequiredService<ServiceClock>().NowAsync());
        }

        await body.WriteAsync(answer.ToArray());
    }

    private async Task CatchUpAsync(WebApplication app, DateTimeOffset now)
    {
        using var client = new DemoClient(app.Urls.First(), key, app.Lifetime.ApplicationStopping);
        await turn.WaitAsync();
        try
        {
            await donors.CatchUpAsync(DateOnly.FromDateTime(now.UtcDateTime), calls => ReportAsync(client, calls));
        }
        finally
        {
            turn.Release();
        }
    }

    // A visitor may have erased a donor or deleted a place, which the simulated donors know nothing of.
    private async Task ReportAsync(DemoClient client, IEnumerable<Call> calls)
    {
        foreach (var call in calls)
        {
            try
            {
                await client.SendAsync(call.Method, call.IsImport ? $"{call.Path}&onError=skip" : call.Path, call.Body);
            }
            catch (HttpRequestException refusal)
            {
                await warnings.WriteLineAsync(refusal.Message);
            }
        }
    }
}
