using System.Diagnostics.Metrics;
using MatchingService.Engine.Reporting.Overview;

namespace MatchingService.Api.Features.Monitoring;

/// <summary>
/// Publishes the regions' gauges. Each scrape or export reads the database once and nothing outlives it, so replicas
/// agree, and an outage leaves a gap instead of an old value.
/// </summary>
internal sealed partial class RegionMeter
{
    public const string Name = "MatchingService";

    private const string DatabaseUp = "matching.database.up";

    /// <summary>Under the ten seconds that Prometheus waits by default.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    private readonly IServiceScopeFactory scopes;
    private readonly ILogger<RegionMeter> logger;
    private readonly HashSet<string> served = [];
    private List<RegionFigures>? figures;

    public RegionMeter(IMeterFactory meters, IServiceScopeFactory scopes, ILogger<RegionMeter> logger)
    {
        this.scopes = scopes;
        this.logger = logger;
        var meter = meters.Create(Name);
        meter.CreateObservableGauge(
            DatabaseUp,
            () => FiguresFor(DatabaseUp) is null ? 0 : 1,
            description: "1 if the regions' figures could be read, otherwise 0."
        );
        foreach (var gauge in RegionGauge.All)
        {
            meter.CreateObservableGauge(gauge.Name, () => Measure(gauge), gauge.Unit, gauge.Description);
        }
    }

    private IEnumerable<Measurement<double>> Measure(RegionGauge gauge)
    {
        foreach (var region in FiguresFor(gauge.Name) ?? [])
        {
            if (gauge.Read(region) is { } value)
            {
                yield return new(value, KeyValuePair.Create<string, object?>("region", region.Id));
            }
        }
    }

    // Nothing announces a collection, but each asks every gauge once. So a gauge that asks again has begun the next.
    private List<RegionFigures>? FiguresFor(string gauge)
    {
        lock (served)
        {
            if (served.Count == 0 || served.Contains(gauge))
            {
                served.Clear();
                figures = ReadAsync().GetAwaiter().GetResult();
            }

            served.Add(gauge);
            return figures;
        }
    }

    private async Task<List<RegionFigures>?> ReadAsync()
    {
        try
        {
            using var timeout = new CancellationTokenSource(Patience);
            await using var scope = scopes.CreateAsyncScope();
            return await scope.ServiceProvider.GetRequiredService<RegionFiguresQuery>().ReadAsync(timeout.Token);
        }
        catch (ObjectDisposedException)
        {
            // The last export of a process that is stopping. The database is not at fault.
            return [];
        }
        catch (Exception exception)
        {
            LogUnread(exception.GetBaseException().Message);
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The regions' metrics are left out, since they could not be read: {Cause}")]
    private partial void LogUnread(string cause);
}
