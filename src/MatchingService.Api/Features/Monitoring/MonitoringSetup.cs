using System.Diagnostics.Metrics;
using MatchingService.Api.Access;
using MatchingService.Core;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace MatchingService.Api.Features.Monitoring;

internal static class MonitoringSetup
{
    private const string OtlpEndpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";
    private const string OtlpProtocol = "OTEL_EXPORTER_OTLP_PROTOCOL";

    public static void AddMonitoring(this IServiceCollection services, IConfiguration configuration)
    {
        var exportsOtlp = AsksForOtlp(configuration);
        services.AddSingleton<RegionMeter>();
        services
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("matching").AddEnvironmentVariableDetector())
            .WithMetrics(metrics =>
            {
                metrics
                    .AddInstrumentation<RegionMeter>()
                    .AddMeter(RegionMeter.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime");
                metrics.AddPrometheusExporter(prometheus =>
                {
                    prometheus.ScopeInfoEnabled = false;
                    prometheus.ScrapeResponseCacheDurationMilliseconds = 0;
                });
                if (exportsOtlp)
                {
                    metrics.AddOtlpExporter();
                }
            });

        // Meters are found by name across the whole process, which may hold more than one service.
        services.ConfigureOpenTelemetryMeterProvider(
            (provider, metrics) =>
            {
                var own = provider.GetRequiredService<IMeterFactory>();
                metrics.AddView(instrument =>
                    instrument.Meter.Scope is { } scope && scope != own ? MetricStreamConfiguration.Drop
                    : SupplyGauge.All.Any(gauge => gauge.Name == instrument.Name)
                        ? new() { CardinalityLimit = SupplyGauge.MaxSeries }
                    : null
                );
            }
        );
    }

    public static void MapMonitoring(this WebApplication app) =>
        app.MapPrometheusScrapingEndpoint()
            .WithMetadata(new HttpMethodMetadata([HttpMethods.Get]))
            .RequireAuthorization(Allow.Viewer);

    // The exporter replaces a value that it cannot read with its default, and says nothing.
    private static bool AsksForOtlp(IConfiguration configuration)
    {
        if (configuration[OtlpEndpoint] is not { Length: > 0 } endpoint)
        {
            return false;
        }

        if (!Uri.TryCreate(endpoint, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new BadInputException($"{OtlpEndpoint} must look like http://collector:4317.");
        }

        return configuration[OtlpProtocol] is null or "" or "grpc" or "http/protobuf"
            ? true
            : throw new BadInputException($"{OtlpProtocol} must be grpc or http/protobuf.");
    }
}
