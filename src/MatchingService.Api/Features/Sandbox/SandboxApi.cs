using MatchingService.Api.Access;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Sandbox;

internal static class SandboxApi
{
    public static void MapSandbox(this IEndpointRouteBuilder routes)
    {
        var clock = routes.MapGroup("/sandbox/clock").WithTags("Sandbox");
        clock.MapGet("", GetClock).RequireAuthorization(Allow.AnyRole);
        clock.MapPut("", PutClock).RequireAuthorization(Allow.Admin);
    }

    /// <summary>Read the sandbox clock</summary>
    /// <remarks>Exists only under <c>--sandbox</c>.</remarks>
    private static async Task<Ok<ClockView>> GetClock(ServiceClock clock, CancellationToken cancellation) =>
        TypedResults.Ok(new ClockView(await clock.NowAsync(cancellation)));

    /// <summary>Set the sandbox clock</summary>
    /// <remarks>
    /// Exists only under <c>--sandbox</c>. The clock stands still until it is set again, leases included.
    /// </remarks>
    private static async Task<Ok<ClockView>> PutClock(ClockBody body, MatchingDb db, CancellationToken cancellation)
    {
        var now = body.Now.In(
            (await db.Regions.SingleAsync(region => region.Id == Region.DefaultId, cancellation)).Zone
        );
        await db.Installation.ExecuteUpdateAsync(set => set.SetProperty(row => row.SandboxNow, now), cancellation);
        return TypedResults.Ok(new ClockView(now));
    }
}

internal sealed record ClockBody
{
    /// <summary>With no offset, it is read in the default region's zone.</summary>
    /// <example>2030-03-01T06:00:00Z</example>
    public required WrittenInstant Now { get; init; }
}

internal sealed record ClockView(DateTimeOffset Now);
