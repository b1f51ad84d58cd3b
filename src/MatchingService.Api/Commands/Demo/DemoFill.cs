using System.Text.Json;
using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Host;
using MatchingService.Api.Http;

namespace MatchingService.Api.Commands.Demo;

/// <summary>
/// Plays the sample's weeks over HTTP, as a pipeline would. Every call is safe to repeat, so an interrupted fill
/// resumes.
/// </summary>
internal sealed class DemoFill(HttpClient http, TextWriter progress, CancellationToken cancellation)
{
    private static readonly string Harbour = $"/regions/{SampleRegion.Harbour.Id}";
    private static readonly string Frontier = $"/regions/{SampleRegion.City.Id}/frontier";

    /// <summary>Fills through a service of its own on a free port, so that nobody meets a half-filled demo.</summary>
    /// <returns>False if the process was told to stop first.</returns>
    public static async Task<bool> RunAsync(Launch launch, string key, TextWriter progress)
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
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(service.App.Urls.First()),
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = new("Bearer", key) },
        };
        var stopping = service.App.Lifetime.ApplicationStopping;
        try
        {
            await new DemoFill(http, progress, stopping).FillAsync();
            return true;
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            return false;
        }
    }

    private async Task FillAsync()
    {
        var latest = (await SendAsync(HttpMethod.Get, "/match/runs?limit=1"))["items"]!.AsArray().FirstOrDefault();
        var resumeAt = latest is null
            ? 0
            : latest["date"].Deserialize<DateOnly>().DayNumber - SampleData.FirstDay.DayNumber;
        await progress.WriteLineAsync(
            latest is null
                ? "Loading synthetic donors and places"
                : $"Resuming at day {resumeAt + 1} of {SampleData.Days}"
        );
        if (latest is null)
        {
            await LoadAsync();
        }

        // Started first, since it takes longest and needs no history.
        await SendAsync(HttpMethod.Post, Frontier);
        using (var bar = new ProgressBar($"Simulating {SampleData.Days} days", progress))
        {
            for (var day = resumeAt; day < SampleData.Days; day++)
            {
                await PlayAsync(SampleData.FirstDay.AddDays(day));
                bar.Show((day + 1.0) / SampleData.Days);
            }
        }

        await WaitForFrontierAsync();
    }

    private async Task LoadAsync()
    {
        await SetClockAsync(SampleData.FirstDay);
        foreach (var region in SampleRegion.All)
        {
            await SendAsync(
                HttpMethod.Put,
                $"/regions/{region.Id}",
                new
                {
                    region.K,
                    region.RadiusKm,
                    PeriodDays = SampleData.Days,
                }
            );
            await SendAsync(HttpMethod.Post, $"/recipients/import?region={region.Id}", SampleData.Recipients(region));
            await SendAsync(HttpMethod.Post, $"/donors/import?region={region.Id}", SampleData.Donors(region));
        }

        await SendAsync(HttpMethod.Post, "/availability/import", SampleData.Forecasts());
        await SendAsync(HttpMethod.Put, Harbour, SampleNeed.Settings);
        await SendAsync(HttpMethod.Post, "/recipients/import", SampleNeed.OpeningHours);
        await SendAsync(HttpMethod.Post, "/availability/import", SampleNeed.Drives);
        await SendAsync(HttpMethod.Put, $"/experiments/{SampleData.ExperimentId}", SampleData.Experiment);
    }

    private async Task PlayAsync(DateOnly date)
    {
        await SetClockAsync(date);
        await SendAsync(HttpMethod.Post, "/availability/import", SampleData.Openings(date));
        await SendAsync(HttpMethod.Put, $"{Harbour}/stock", SampleNeed.Stock);
        var regions = date < SampleData.ExperimentStart ? $"&region={SampleRegion.City.Id}" : "";
        var day = await SendAsync(HttpMethod.Post, $"/match/today?wait=600&limit={Paging.MaxLimit}{regions}");
        foreach (var run in day["runs"]!.AsArray())
        {
            RequireCompleted(run!, $"run of {date:O}");
        }

        await ActAsync(day["notifications"]!, date);
        foreach (var appeal in SampleAppeal.All.Where(appeal => appeal.Date == date))
        {
            await SendAsync(HttpMethod.Put, $"/appeals/{appeal.Id}", appeal.Body);
            await ActAsync(
                await SendAsync(HttpMethod.Get, $"/notifications?appealId={appeal.Id}&limit={Paging.MaxLimit}"),
                date
            );
        }
    }

    private Task<JsonNode> ActAsync(JsonNode notifications, DateOnly date) =>
        SendAsync(HttpMethod.Post, "/feedback", SampleData.Feedback(notifications["items"]!.AsArray(), date));

    private async Task WaitForFrontierAsync()
    {
        using var bar = new ProgressBar("Comparing policies", progress);
        JsonNode study;
        while ((string?)(study = await SendAsync(HttpMethod.Get, Frontier))["status"] == "running")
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
        SendAsync(HttpMethod.Put, "/sandbox/clock", new { Now = $"{date:O}T09:00:00Z" });

    private async Task<JsonNode> SendAsync(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, path)
        {
            Content = body is null ? null : JsonContent.Create(body, options: Json.Api),
        };
        using var response = await http.SendAsync(request, cancellation);
        var text = await response.Content.ReadAsStringAsync(cancellation);
        return response.IsSuccessStatusCode
            ? JsonNode.Parse(text)!
            : throw new InvalidOperationException(
                $"The demo's {method} {path} answered {(int)response.StatusCode}: {text}"
            );
    }
}
