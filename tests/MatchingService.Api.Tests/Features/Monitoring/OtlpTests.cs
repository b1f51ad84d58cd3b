using System.Collections.Concurrent;
using System.Net;
using Google.Protobuf;
using MatchingService.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Npgsql;

namespace MatchingService.Api.Tests.Features.Monitoring;

public class OtlpTests
{
    [Theory]
    [InlineData("grpc", "/opentelemetry.proto.collector.metrics.v1.MetricsService/Export")]
    [InlineData("http/protobuf", "/v1/metrics")]
    public async Task Figures_are_exported_and_stop_while_the_database_is_away(string protocol, string path)
    {
        var exports = new ConcurrentQueue<Export>();
        await using var collector = await StartCollector(protocol == "grpc", exports);
        await using var service = await TestService.Sandbox(
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Urls.Single()),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", protocol),
            ("OTEL_METRIC_EXPORT_INTERVAL", "500")
        );

        await Wait.Until(() =>
            Task.FromResult(exports.Any(export => export.Regions("matching.donors") is ["default"]))
        );
        Assert.All(exports, export => Assert.Equal((path, "matching"), (export.Path, export.ServiceName)));

        var name = new NpgsqlConnectionStringBuilder(service.ConnectionString).Database;
        var server = service.ConnectionString.Replace(name, "postgres");
        await TestPostgres.Query<bool>(server, $"ALTER DATABASE {name} ALLOW_CONNECTIONS false");
        await TestPostgres.Query<bool>(
            server,
            $"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'"
        );
        await Wait.Until(() => Task.FromResult(exports.Last().OwnNames is ["matching.database.up"]));

        await TestPostgres.Query<bool>(server, $"ALTER DATABASE {name} ALLOW_CONNECTIONS true");
        await Wait.Until(() => Task.FromResult(exports.Last().Regions("matching.donors") is ["default"]));
    }

    [Theory]
    [InlineData("127.0.0.1:1", "grpc", "OTEL_EXPORTER_OTLP_ENDPOINT must look like")]
    [InlineData("http://127.0.0.1:1", "http/json", "OTEL_EXPORTER_OTLP_PROTOCOL must be")]
    public async Task A_setting_that_the_exporter_would_ignore_stops_the_start(
        string endpoint,
        string protocol,
        string message
    )
    {
        var refusal = await Assert.ThrowsAsync<BadInputException>(() =>
            TestService.Sandbox(("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint), ("OTEL_EXPORTER_OTLP_PROTOCOL", protocol))
        );

        Assert.StartsWith(message, refusal.Message);
    }

    private static async Task<WebApplication> StartCollector(bool grpc, ConcurrentQueue<Export> exports)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
                kestrel.Listen(IPAddress.Loopback, 0, port =>
                    port.Protocols = grpc ? HttpProtocols.Http2 : HttpProtocols.Http1
                )
            );
        var collector = builder.Build();
        collector.Run(async context =>
        {
            // gRPC puts five bytes before each message.
            var body = await ByteString.FromStreamAsync(context.Request.Body);
            exports.Enqueue(
                new Export(
                    context.Request.Path,
                    new ProtoMessage(grpc ? ByteString.CopyFrom(body.Span[5..]) : body).Messages(1).Single()
                )
            );
            if (grpc)
            {
                context.Response.ContentType = "application/grpc";
                context.Response.AppendTrailer("grpc-status", "0");
                await context.Response.Body.WriteAsync(new byte[5]);
            }
        });
        await collector.StartAsync();
        return collector;
    }

    /// <summary>The texts and messages inside a Protocol Buffers message.</summary>
    private sealed record ProtoMessage(ByteString Bytes)
    {
        public string Text(int field) => Messages(field).Single().Bytes.ToStringUtf8();

        public IEnumerable<ProtoMessage> Messages(int field)
        {
            using var input = Bytes.CreateCodedInput();
            while (input.ReadTag() is var tag and not 0)
            {
                if (WireFormat.GetTagFieldNumber(tag) == field)
                {
                    yield return new(input.ReadBytes());
                }
                else
                {
                    input.SkipLastField();
                }
            }
        }
    }

    /// <summary>An OTLP <c>ResourceMetrics</c>, read by its field numbers.</summary>
    private sealed record Export(string Path, ProtoMessage Resource)
    {
        public string ServiceName => Attribute(Resource.Messages(1).Single().Messages(1), "service.name");

        public string[] OwnNames =>
            [
                .. Metrics
                    .Select(metric => metric.Text(1))
                    .Where(name => name.StartsWith("matching.", StringComparison.Ordinal)),
            ];

        private IEnumerable<ProtoMessage> Metrics => Resource.Messages(2).SelectMany(scope => scope.Messages(2));

        public string[] Regions(string gauge) =>
            [
                .. Metrics
                    .Where(metric => metric.Text(1) == gauge)
                    .SelectMany(metric => metric.Messages(5).Single().Messages(1))
                    .Select(point => Attribute(point.Messages(7), "region")),
            ];

        private static string Attribute(IEnumerable<ProtoMessage> pairs, string key) =>
            pairs.Single(pair => pair.Text(1) == key).Messages(2).Single().Text(1);
    }
}
