namespace MatchingService.Api.Dashboard;

internal static class DashboardPages
{
    public static void UseDashboard(this WebApplication app)
    {
    }
}
