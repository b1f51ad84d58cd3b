using MatchingService.Scoring.Onnx;
using MatchingService.Storage;
using MatchingService.Storage.Connections;

namespace MatchingService.Api.Features.Health;

internal static class HealthApi
{
    private const int AnswerSeconds = 5;

    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup("/health").WithTags("Health").AllowAnonymous();
        health.MapGet("/live", GetLiveness);
        health.MapGet("/ready", GetReadiness);
    }

    /// <summary>Whether the process is up</summary>
    private static Ok<Health> GetLiveness() => TypedResults.Ok(new Health("live"));

    /// <summary>Whether the database answers and has room, and models can be scored</summary>
    private static async Task<Ok<Health>> GetReadiness(Database database, CancellationToken cancellation)
    {
        NativeRuntime.Require();
        await using var db = database.NewContext(Pool.Probes);
        db.Database.SetCommandTimeout(AnswerSeconds);
        await db.Installation.SingleAsync(cancellation);
        await database.Disk.RequireRoomAsync(db, cancellation);
        return TypedResults.Ok(new Health("ready"));
    }
}

internal sealed record Health(string Status);
