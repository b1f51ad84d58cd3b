using System.Threading.Channels;
using MatchingService.Api.Access;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Restores;
using Microsoft.AspNetCore.Authorization;

namespace MatchingService.Api.Host;

/// <summary>
/// Keeps a serving process's <see cref="Witness"/> at work. It looks before each request is authenticated, so none is
/// answered from a restored database that is not yet held. It beats after each write, and every few seconds.
/// </summary>
internal sealed partial class RestoreWatch(Database database, Settings settings, ILogger<RestoreWatch> logger)
    : BackgroundService,
        IMiddleware
{
    private static readonly TimeSpan LongestGap = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ShortestGap = TimeSpan.FromMilliseconds(250);

    private readonly Witness witness = new(database, settings.Storage, db =>
        string.IsNullOrWhiteSpace(settings.Access.AdminKey)
            ? Task.CompletedTask
            : FirstAdminKey.EnsureAsync(db, settings.Access.AdminKey)
    );

    private readonly Channel<bool> due = Channel.CreateBounded<bool>(1);
    private (string? HeldFor, string? FileFault) logged;

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        if (
            context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null
            && request.Headers.Authorization.Count > 0
        )
        {
            await witness.LookAsync(context.RequestAborted);
        }

        try
        {
            await next(context);
        }
        finally
        {
            if (!HttpMethods.IsGet(request.Method) && context.User.Identity is { IsAuthenticated: true })
            {
                due.Writer.TryWrite(true);
            }
        }
    }

    /// <summary>The first beat must come before any job or request.</summary>
    public async Task BeatAsync(bool isLast = false, CancellationToken cancellation = default)
    {
        await witness.BeatAsync(isLast, cancellation);
        var (heldFor, fileFault) = (witness.HeldFor, witness.FileFault);
        if (heldFor is not null && heldFor != logged.HeldFor)
        {
            LogHeld(heldFor, SendingHeldException.Remedy);
        }

        if (fileFault is not null && logged.FileFault is null)
        {
            LogNoFile(fileFault);
        }

        logged = (heldFor, fileFault);
    }

    public override void Dispose()
    {
        witness.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var timer = new Timer(_ => due.Writer.TryWrite(true), null, LongestGap, LongestGap);
        try
        {
            while (await due.Reader.ReadAsync(stoppingToken))
            {
                await TryBeatAsync(isLast: false);
                await Task.Delay(ShortestGap, stoppingToken);
            }
        }
        finally
        {
            await TryBeatAsync(isLast: true);
        }
    }

    private async Task TryBeatAsync(bool isLast)
    {
        try
        {
            await BeatAsync(isLast);
        }
        catch (Exception exception)
        {
            LogMissed(exception.GetBaseException().Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Sending is held, and stored keys are suspended. {Cause} {Remedy}")]
    private partial void LogHeld(string cause, string remedy);

    [LoggerMessage(
        LogLevel.Warning,
        "Matching__WitnessFolder cannot be written, so writes that are lost while this process is down go unseen: {Cause}"
    )]
    private partial void LogNoFile(string cause);

    [LoggerMessage(LogLevel.Warning, "Could not look for a restore: {Cause}")]
    private partial void LogMissed(string cause);
}
