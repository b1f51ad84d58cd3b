using System.Diagnostics.Metrics;
using MatchingService.Core;
using MatchingService.Engine.Models;
using MatchingService.Engine.Reporting.Overview;
using MatchingService.Engine.Webhooks;
using MatchingService.Storage;
using MatchingService.Storage.Restores;
using MatchingService.Tables.Values;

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
    private Figures? figures;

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

        foreach (var gauge in SupplyGauge.All)
        {
            meter.CreateObservableGauge(gauge.Name, () => Measure(gauge), description: gauge.Description);
        }

        foreach (var gauge in ServiceGauge.All)
        {
            meter.CreateObservableGauge(gauge.Name, () => Measure(gauge), gauge.Unit, gauge.Description);
        }
    }

    private IEnumerable<Measurement<double>> Measure(RegionGauge gauge)
    {
        foreach (var region in FiguresFor(gauge.Name)?.Regions ?? [])
        {
            if (gauge.Read(region) is { } value)
            {
                yield return new(value, KeyValuePair.Create<string, object?>("region", region.Id));
            }
        }
    }

    private IEnumerable<Measurement<double>> Measure(SupplyGauge gauge) =>
        from region in FiguresFor(gauge.Name)?.Regions ?? []
        from stock in region.Need.Supply.Groups
        let value = gauge.Read(stock, region.Need.Today)
        where value is not null
        select new Measurement<double>(
            value.Value,
            new KeyValuePair<string, object?>("region", region.Id),
            new KeyValuePair<string, object?>("blood_type", StockGroupText.Format(stock.BloodType)),
            new KeyValuePair<string, object?>("product", stock.Product.ToText())
        );

    private IEnumerable<Measurement<double>> Measure(ServiceGauge gauge) =>
        FiguresFor(gauge.Name)?.Service is { } service ? [new(gauge.Read(service))] : [];

    // Nothing announces a collection, but each asks every gauge once. So a gauge that asks again has begun the next.
    private Figures? FiguresFor(string gauge)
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

    private async Task<Figures?> ReadAsync()
    {
        try
        {
            using var timeout = new CancellationTokenSource(Patience);
            await using var scope = scopes.CreateAsyncScope();
            var services = scope.ServiceProvider;
            var regions = await services.GetRequiredService<RegionFiguresQuery>().ReadAsync(timeout.Token);
            var now = await services.GetRequiredService<ServiceClock>().NowAsync(timeout.Token);
            var db = services.GetRequiredService<MatchingDb>();
            var learning = await LearningFigures.ReadAsync(db, now, timeout.Token);
            var webhooks = await WebhookFigures.ReadAsync(db, timeout.Token);
            return new(regions, new(learning, webhooks, await HoldFigures.ReadAsync(db, timeout.Token)));
        }
        catch (ObjectDisposedException)
        {
            // The last export of a process that is stopping. The database is not at fault.
            return new([], Service: null);
        }
        catch (Exception exception)
        {
            LogUnread(exception.GetBaseException().Message);
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The regions' metrics are left out, since they could not be read: {Cause}")]
    private partial void LogUnread(string cause);

    private sealed record Figures(List<RegionFigures> Regions, ServiceFigures? Service);
}
