using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>
/// The candidates of one donor in Kochi, among India's banks under <see cref="RealSettings"/>. The sites in their reach
/// have a calendar and bookings throughout. The others get theirs in steps.
/// </summary>
internal sealed class CandidatesBenchmark : Benchmark
{
    private const int Donors = 20_000,
        Calls = 20,
        BookingsAtEachSite = 30;

    private const double MostGrowth = 1.25;
    private const string Route = "/donors/kochi/candidates";

    public override string Name => "candidates";

    public override string Summary =>
        "Whether a donor's candidates cost more as other sites get calendars and bookings.";

    public override async Task<bool> RunAsync(string[] args)
    {
        await using var postgres = new TestPostgres();
        var database = await TestPostgres.NewDatabase();
        await using var service = await ServiceProcess.Serve(["--sandbox"], ("ConnectionStrings__Matching", database));
        var (api, clock) = (service.Api, await CpuClock.Of(service, database));
        await api.SetDay(ReferenceLoad.Start);
        await RealSettings.Load(api, Donors);
        await RealSettings.Apply(api, Donors);
        await api.Put("/regions/default", new { policy = new { name = "max" } }).Ok();
        await api.Put("/donors/kochi", new { latitude = 9.97, longitude = 76.28 }).Ok();
        await api.MatchToday();
        var own = (await api.Get(Route).Ok()).Items().ConvertAll(item => item.Text("recipientId"));
        var others = (await api.List("/recipients?limit=10000")).Select(site => site.Text("id")).Except(own).ToList();
        await AddCalendars(api, own);
        await AddBookings(api, own);
        Console.WriteLine($"{own.Count} sites in reach, and {others.Count:N0} others. Milliseconds of CPU for a call:");

        await Measure("Warming up");
        var alone = await Measure("The others have nothing stored");
        await AddCalendars(api, others);
        var withCalendars = await Measure("They have a year of calendars");
        await AddBookings(api, others);
        var withBookings = await Measure($"And {others.Count * BookingsAtEachSite:N0} bookings");
        Console.WriteLine(
            $"Over the first: {withCalendars / alone:F2}× and {withBookings / alone:F2}×, of at most {MostGrowth}"
        );
        return Math.Max(withCalendars, withBookings) <= MostGrowth * alone;

        async Task<double> Measure(string stored)
        {
            await TestPostgres.Query<object>(database, "VACUUM ANALYZE");
            var first = await clock.Time(() => api.Get(Route).Ok());
            var later = await clock.Time(async () =>
            {
                for (var call = 0; call < Calls; call++)
                {
                    await api.Get(Route).Ok();
                }
            });
            Console.WriteLine(
                $"  {stored, -36}{1e3 * later.Cpu / Calls, 6:F0}, and {1e3 * first.Cpu:F0} for the first call"
            );
            return later.Cpu;
        }
    }

    private static async Task AddCalendars(ApiClient api, List<string> sites)
    {
        var lines =
            from site in sites
            from day in Enumerable.Range(-65, 365)
            select $"{site},{ReferenceLoad.Start.AddDays(day):O},{day % 5 != 0},{10 + (day % 3)}";
        await api.Post("/availability/import", lines.Prepend("recipientId,date,available,slots").ToFile()).Ok();
    }

    private static async Task AddBookings(ApiClient api, List<string> sites)
    {
        var random = new Random(sites.Count);
        var lines =
            from site in sites
            from number in Enumerable.Range(0, BookingsAtEachSite)
            let day = random.Next(-28, 14)
            select $"{site}-{number},d{random.Next(Donors):0000000},{site},{ReferenceLoad.Start.AddDays(day):O},"
                + (day < 0 ? "noShow" : "booked");
        await api.Post("/bookings/import", lines.Prepend("id,donorId,recipientId,date,status").ToFile()).Ok();
    }
}
