using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Host;

namespace MatchingService.Api.Commands.Demo;

/// <summary>
/// Plays the sample's weeks over HTTP, as a pipeline would. Every call is safe to repeat, so an interrupted fill
/// resumes.
/// </summary>
internal sealed class DemoFill(
    DemoClient client,
    DemoDatabase database,
    DemoDonors donors,
    TextWriter progress,
    CancellationToken cancellation
)
{
    private static readonly string Frontier = $"/regions/{SampleRegion.City.Id}/frontier";

    /// <summary>Fills through a service of its own on a free port, so that nobody meets a half-filled demo.</summary>
    /// <returns>False if the process was told to stop first.</returns>
    public static async Task<bool> RunAsync(
        Launch launch,
        DemoDatabase database,
        DemoDonors donors,
        TextWriter progress
    )
    {
        var settings = new Dictionary<string, string?>(launch.Overrides) { ["Matching:Scheduler"] = "false" };
        await using var service = await RunningService.StartAsync(
            launch with
            {
                Urls = "http://127.0.0.1:0",
                Overrides = settings,
            },
            progress
        );
        var stopping = service.App.Lifetime.ApplicationStopping;
        using var client = new DemoClient(service.App.Urls.First(), database.AdminKey, stopping);
        try
        {
            await new DemoFill(client, database, donors, progress, stopping).FillAsync();
            return true;
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            return false;
        }
    }

    private async Task FillAsync()
    {
        var resumeAt = database.DaysReported ?? 0;
        await progress.WriteLineAsync(
            database.DaysReported is null
                ? "Loading synthetic donors and places"
                : $"Resuming at day {resumeAt + 1} of {SampleData.Days}"
        );
        if (database.DaysReported is null)
        {
            await LoadAsync();
            await database.MarkReportedAsync(0);
        }

        // Started first, since it takes longest and needs no history.
        await client.SendAsync(HttpMethod.Post, Frontier);
        using (var bar = new ProgressBar($"Simulating {SampleData.Days} days", progress))
        {
            for (var day = resumeAt; day < SampleData.Days; day++)
            {
                await PlayAsync(day);
                bar.Show((day + 1.0) / SampleData.Days);
            }
        }

        await WaitForFrontierAsync();
    }

    private async Task LoadAsync()
    {
        // On the eve, so that those who had opted out before are not counted against the first day's messages.
        await SetClockAsync(SampleData.FirstDay.AddDays(-1));
        foreach (var (region, feed) in SampleRegion.All.Zip(donors.Feeds))
        {
            await client.SendAsync([feed.Settings]);
            await client.SendAsync(feed.Register());
            await client.SendAsync(HttpMethod.Post, "/recipients/import", SampleData.Recipients(region));
            await client.SendAsync(HttpMethod.Post, "/donors/import", SampleData.Preferences(region));
            await client.SendAsync(region == SampleRegion.Harbour ? feed.Drives() : []);
        }

        await client.SendAsync(Call.Together(donors.Feeds.SelectMany(feed => feed.History(SampleData.HistoryDays))));
        await SetClockAsync(SampleData.FirstDay);
        await client.SendAsync(
            SampleRegion.All.Select(region => new Call(
                HttpMethod.Put,
                $"/regions/{region.Id}",
                SampleData.Settings(region)
            ))
        );
        await client.SendAsync(HttpMethod.Post, "/availability/import", SampleData.Forecasts());
        await client.SendAsync(HttpMethod.Put, $"/experiments/{SampleData.ExperimentId}", SampleData.Experiment);
    }

    private async Task PlayAsync(int day)
    {
        var date = SampleData.FirstDay.AddDays(day);
        await SetClockAsync(date);
        await donors.CatchUpAsync(date, client.SendAsync);
        await client.SendAsync(HttpMethod.Post, "/availability/import", SampleData.Openings(date));
        await client.SendAsync(day == SampleNeed.MovedOn ? SampleNeed.Move : []);
        var regions = date < SampleData.ExperimentStart ? $"&region={SampleRegion.City.Id}" : "";
        var today = await client.SendAsync(HttpMethod.Post, $"/match/today?wait=600&limit=1{regions}");
        foreach (var run in today["runs"]!.AsArray())
        {
            RequireCompleted(run!, $"run of {date:O}");
        }

        foreach (var appeal in SampleAppeal.All.Where(appeal => appeal.Day == day))
        {
            await client.SendAsync(HttpMethod.Put, $"/appeals/{appeal.Id}", appeal.Body);
        }
    }

    private async Task WaitForFrontierAsync()
    {
        using var bar = new ProgressBar("Comparing policies", progress);
        JsonNode study;
        while ((string?)(study = await client.SendAsync(HttpMethod.Get, Frontier))["status"] == "running")
        {
            bar.Show((double)study["progress"]!);
            await Task.Delay(200, cancellation);
        }

        RequireCompleted(study, "frontier");
        bar.Show(1);
    }

    private static void RequireCompleted(JsonNode job, string name)
    {
        if ((string?)job["status"] != "completed")
        {
            throw new InvalidOperationException($"The demo's {name} did not complete. {job["error"]}");
        }
    }

    private Task<JsonNode> SetClockAsync(DateOnly date) =>
        client.SendAsync(HttpMethod.Put, "/sandbox/clock", new { Now = $"{date:O}T09:00:00Z" });
}
