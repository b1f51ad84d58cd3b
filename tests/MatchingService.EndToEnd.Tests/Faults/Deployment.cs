using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace MatchingService.EndToEnd.Tests.Faults;

/// <summary>Real service processes on one sandbox database, and the history of what their clients saw.</summary>
internal sealed class Deployment(string database, int regions = 1) : IAsyncDisposable
{
    public const int Donors = 400;

    /// <summary>Further donors, out of every site's reach, who book the camp.</summary>
    public const int Guests = 80;

    /// <summary>In each process that takes jobs.</summary>
    public const int RunsAtOnce = 2;

    private static readonly DateOnly FirstDay = new(2026, 3, 2);

    private readonly ConcurrentQueue<(ServiceProcess Process, string Role)> processes = new();

    public string Database => database;

    public History History { get; } =
        new(
            Enumerable.Range(0, Donors).ToDictionary(DonorId, index => $"r{index % regions}"),
            [FirstDay, FirstDay.AddDays(1)]
        );

    public Traffic Traffic { get; private set; }

    /// <summary>The clients of the live processes that serve the API.</summary>
    public ApiClient[] Replicas =>
        [
            .. processes
                .Where(one => one is { Role: not "worker", Process: { Api: not null, Process.HasExited: false } })
                .Select(one => one.Process.Api),
        ];

    /// <summary>Ordered, so that senders reach the high numbers last.</summary>
    public static string DonorId(int index) => $"d{index:000}";

    public static string GuestId(int index) => $"g{index:000}";

    public static DateOnly CampDate(int index) => FirstDay.AddDays(300 + index);

    public Task<ServiceProcess> Start(string role = "all")
    {
        // Several processes that start at once on few cores can take long over their first connection.
        var process = new ServiceProcess(
            ["serve", "--urls", "http://127.0.0.1:0", "--sandbox", "--role", role],
            ("ConnectionStrings__Matching", $"{database};Timeout=60"),
            ("Serilog__MinimumLevel__Default", "Warning"),
            ("Matching__Webhooks__AllowPrivate", "true"),
            ("Matching__Workers", $"{RunsAtOnce}")
        );
        processes.Enqueue((process, role));
        return process.Listening();
    }

    /// <summary>Loads the regions and starts the traffic. Under flexible timing only the K-day limit keeps a donor out of the second day.</summary>
    public async Task Open()
    {
        var api = Replicas[0];
        await api.SetDay(FirstDay);
        foreach (var region in History.RegionOfDonor.Values.Distinct())
        {
            await api.Put($"/regions/{region}", new { timing = "flexible", policy = new { name = "rand" } }).Ok();
            await api.Put(
                    $"/recipients/{region}-north",
                    new
                    {
                        region,
                        latitude = 18.55,
                        longitude = 73.85,
                    }
                )
                .Ok();
            await api.Put(
                    $"/recipients/{region}-south",
                    new
                    {
                        region,
                        latitude = 18.45,
                        longitude = 73.85,
                    }
                )
                .Ok();
        }

        var rows = History
            .RegionOfDonor.Select(donor => $"('{donor.Key}', '{donor.Value}', 18.5, 73.85, false, '2026-01-01')")
            .Concat(
                Enumerable.Range(1, Guests).Select(index => $"('{GuestId(index)}', 'r0', 10, 70, false, '2026-01-01')")
            );
        await TestPostgres.Query<int>(
            database,
            $"INSERT INTO donors (id, region_id, latitude, longitude, opted_out, cycle_start) VALUES {string.Join(',', rows)}"
        );
        // An appeal takes the nearest, and must leave the first donor to the run, which a hold stops at their row.
        await TestPostgres.Query<int>(database, $"UPDATE donors SET latitude = 18.44 WHERE id = '{DonorId(0)}'");
        await api.Put(
                "/recipients/camp",
                new
                {
                    region = "r0",
                    latitude = 0,
                    longitude = 0,
                }
            )
            .Ok();
        Traffic = new Traffic(this);
        await Task.WhenAll(Traffic.Appeal("early", "r0"), Traffic.CloseADate());
    }

    /// <summary>Waits, without asking for a run again, until none is open.</summary>
    public async Task Recovered()
    {
        var sinceFault = Stopwatch.StartNew();
        await Wait.Until(async () =>
            (await Traffic.Call(HttpMethod.Get, "/match/runs")).Items().All(run => run.Text("status") == "completed")
        );
        History.Takeovers.Add(sinceFault.Elapsed);
        TestContext.Current.TestOutputHelper!.WriteLine($"Recovered after {sinceFault.Elapsed.TotalSeconds:F1} s.");
    }

    /// <summary>Lets the senders finish, plays the next day, and checks the whole history.</summary>
    /// <returns>The first day's runs of the regions that have donors.</returns>
    public async Task<List<RunSeen>> Check()
    {
        await Traffic.Drain();
        var api = Replicas[0];
        await api.SetDay(History.Days[1]);
        await api.MatchToday();
        await ReadFinalState(api);

        var violations = new HistoryChecker(History).Violations();
        Assert.True(violations.Count == 0, string.Join('\n', violations));
        Assert.Contains(History.Stored, stored => stored.Status == "cancelled");
        Assert.Contains(History.Claims, claim => claim.Notification.Appeal is not null);
        Assert.Contains(History.Claims.CountBy(claim => claim.Notification.Id), leases => leases.Value > 1);
        Assert.Contains(History.FollowUpClaims.CountBy(claim => claim.Notification.Id), leases => leases.Value > 1);
        return History.Runs.FindAll(run => run.Date == FirstDay && run.Notified > 0);
    }

    public async ValueTask DisposeAsync()
    {
        await (Traffic?.DisposeAsync() ?? ValueTask.CompletedTask);
        foreach (var (process, role) in processes)
        {
            await process.Kill();
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"The log of a process with the role {role}:\n{process.Log}"
            );
            await process.DisposeAsync();
        }
    }

    private async Task ReadFinalState(ApiClient api)
    {
        History.Runs.AddRange(
            (await api.List("/match/runs")).Select(run => new RunSeen(
                run.Text("region"),
                DateOnly.Parse(run.Text("date"), CultureInfo.InvariantCulture),
                run.Text("status"),
                run.Count("notified"),
                run.Count("attempts")
            ))
        );
        History.Stored.AddRange(
            (await api.List("/notifications"))
                .Concat(await api.List("/notifications?status=cancelled"))
                .Select(Traffic.Read)
        );
        History.StoredFollowUps.AddRange((await api.List("/follow-ups")).Select(Traffic.Read));
        History.StoredOptOuts.AddRange(
            (await api.List("/donors")).Where(donor => !(bool)donor["optedIn"]).Select(donor => donor.Text("id"))
        );
        History.StoredAppeals.AddRange(
            (await api.List("/appeals")).Select(appeal => new AppealSeen(appeal.Text("id"), appeal.Count("notified")))
        );
        History.InTallies = (await api.Get("/metrics/actions").Ok()).Count("notifications");
        foreach (var region in History.RegionOfDonor.Values.Distinct())
        {
            History.InLedger += (await api.Get($"/metrics/fairness?region={region}").Ok())
                .Items("recipients")
                .Sum(recipient => recipient.Count("notifications"));
        }
    }
}
