using System.Globalization;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace MatchingService.Api.Host;

/// <summary>Logs go to stderr: as text in a terminal, and as JSON lines elsewhere.</summary>
internal static class Logging
{
    public static void AddLogs(this IServiceCollection services, IConfiguration configuration) =>
        services.AddSerilog(
            logger =>
            {
                logger
                    .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
                    .MinimumLevel.Override("Hangfire", LogEventLevel.Warning)
                    .MinimumLevel.Override("System.Net.Http", LogEventLevel.Warning)
                    // Their errors are thrown too, and reported once where they are handled.
                    .MinimumLevel.Override("Microsoft.Extensions.Hosting.Internal.Host", LogEventLevel.Fatal)
                    .MinimumLevel.Override("Microsoft.EntityFrameworkCore", LogEventLevel.Fatal)
                    .ReadFrom.Configuration(configuration)
                    .Enrich.With<WithoutRequestPath>();
                _ = Console.IsErrorRedirected
                    ? logger.WriteTo.Console(
                        new RenderedCompactJsonFormatter(),
                        standardErrorFromLevel: LogEventLevel.Verbose
                    )
                    : logger.WriteTo.Console(
                        formatProvider: CultureInfo.InvariantCulture,
                        standardErrorFromLevel: LogEventLevel.Verbose
                    );
            },
            preserveStaticLogger: true
        );

    /// <summary>A line for each request. It names the route and not the path, which would hold a donor's id.</summary>
    public static void UseRequestLogs(this WebApplication app) =>
        app.UseSerilogRequestLogging(requests =>
        {
            requests.Logger = app.Services.GetRequiredService<Serilog.ILogger>();
            requests.MessageTemplate = "{Method} {Route} answered {StatusCode} in {Elapsed:0} ms";
            requests.GetLevel = (context, _, _) =>
                context.Response.StatusCode switch
                {
                    >= 500 => LogEventLevel.Error,
                    < 400
                        when context.Request.Path.StartsWithSegments("/health") || context.Request.Path == "/metrics" =>
                        LogEventLevel.Debug,
                    _ => LogEventLevel.Information,
                };
            requests.GetMessageTemplateProperties = (context, _, elapsed, status) =>
                [
                    new("Method", new ScalarValue(context.Request.Method)),
                    new(
                        "Route",
                        new ScalarValue(
                            (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText?.TrimEnd('/') ?? "(no route)"
                        )
                    ),
                    new("StatusCode", new ScalarValue(status)),
                    new("Elapsed", new ScalarValue(elapsed)),
                    new("Caller", new ScalarValue(context.User.Identity?.Name)),
                ];
        });

    // The framework adds the path to every event logged during a request.
    private sealed class WithoutRequestPath : Serilog.Core.ILogEventEnricher
    {
        public void Enrich(LogEvent logEvent, Serilog.Core.ILogEventPropertyFactory propertyFactory) =>
            logEvent.RemovePropertyIfPresent("RequestPath");
    }
}
