using MatchingService.Api.Access;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using MatchingService.Storage.Restores;

namespace MatchingService.Api.Features.Monitoring;

/// <summary>
/// A restore suspends Prometheus's key too, just when its alert is needed. So such a key still scrapes the gauges of
/// the hold. They tell it little more than its refusal would.
/// </summary>
internal sealed class SuspendedScrape(RequestDelegate next, Database database)
{
    public async Task InvokeAsync(HttpContext context)
    {
        if (
            context.Request.Path != "/metrics"
            || context.Features.Get<SuspendedKey>() is not { Role: not Role.Pipeline }
        )
        {
            await next(context);
            return;
        }

        await using var db = database.NewContext();
        var hold = await HoldFigures.ReadAsync(db, context.RequestAborted);
        var lines = ServiceGauge.OfHold.Select(gauge =>
            FormattableString.Invariant($"{gauge.Name.Replace('.', '_')} {gauge.Read(hold)}\n")
        );
        await TypedResults.Text(string.Concat(lines), "text/plain; version=0.0.4").ExecuteAsync(context);
    }
}
