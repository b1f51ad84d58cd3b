using MatchingService.Api.Jobs;
using MatchingService.Engine.Runs;
using MatchingService.Storage;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Testing;

/// <summary>
/// Calls a run's job with no queue before it. On a small day, handing the job over and polling for its end cost about
/// as much as the run.
/// </summary>
internal static class DirectRuns
{
    /// <param name="query">That of <c>POST /match/today</c>. A preview runs nothing.</param>
    public static async Task Today(IServiceProvider services, string query)
    {
        var asked = QueryHelpers.ParseQuery(query);
        if (asked.ContainsKey("dryRun"))
        {
            return;
        }

        await using var request = services.CreateAsyncScope();
        T Get<T>() => request.ServiceProvider.GetRequiredService<T>();
        var only = (string)asked.GetValueOrDefault("region");
        var now = await Get<ServiceClock>().NowAsync(default);
        var regions = Get<MatchingDb>().Regions.AsNoTracking().Where(region => only == null || region.Id == only);
        foreach (var region in await regions.OrderBy(region => region.Id).ToListAsync())
        {
            if (await Get<RunStarter>().OpenAsync([region], now) is [{ NeedsWorker: true } run])
            {
                await using var job = services.CreateAsyncScope();
                await ActivatorUtilities.CreateInstance<RunJob>(job.ServiceProvider).ExecuteAsync(run.Id, default);
            }
        }
    }
}
