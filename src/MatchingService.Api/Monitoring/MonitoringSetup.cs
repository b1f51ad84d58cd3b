namespace MatchingService.Api.Monitoring;

internal static class MonitoringSetup
{
    public static void AddMonitoring(this IServiceCollection services, IConfiguration configuration)
    {
    }

    public static void MapMonitoring(this WebApplication app)
    {
    }
}
