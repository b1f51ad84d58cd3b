using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace MatchingService.Benchmarks.Scale;

/// <summary>Times are CPU seconds, of the service and of its database connections, so other work on the machine matters little.</summary>
internal sealed class BookingsBenchmark : Benchmark
{
    public override string Name => "bookings";

    public override string Summary =>
        "Imports of 500,000 bookings and donations, against that of 300,000 donors. Takes another number of donors.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var donors = args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 300_000;
        await using var postgres = new TestPostgres();
        var (small, large) = (await Measure(donors / 10), await Measure(donors));
        var asManyDonors = large.Donors * RowsFor(donors) / donors;
        Figure[] figures =
        [
            Figure.AtMost("Live bookings over as many donors", large.Live, large.Donors, 2),
            Figure.AtMost("A year of bookings over as many donors", large.History, asManyDonors, 2),
            Figure.AtMost("The same file again over as many donors", large.Repeat, asManyDonors, 2),
            Figure.AtMost("A year of bookings over ten times a tenth", large.History, 10 * small.History, 1.5),
            Figure.AtMost("A donation log over ten times a tenth", large.Log, 10 * small.Log, 1.5),
        ];
        Console.WriteLine(Figure.Header);
        Array.ForEach(figures, figure => Console.WriteLine(figure));
        return figures.All(figure => figure.Reached);
    }

    private static int RowsFor(int donors) => donors * 5 / 3;

    private static async Task<Costs> Measure(int donors)
    {
        await using var service = await LoadedService.Start(donors: 1);
        await service.Api.SetDay(ReferenceLoad.Start);
        var random = new Random(3);
        string Visit(int donor, int day) =>
            $"d{donor:0000000},r{random.Next(ReferenceLoad.Recipients)},{ReferenceLoad.Start.AddDays(day):O}";
        string Past() => Visit(random.Next(donors), -random.Next(1, 365));
        string Outcome() =>
            random.Next(100) switch
            {
                < 70 => "donated",
                < 85 => "cancelled",
                < 97 => "noShow",
                _ => "deferred",
            };

        const string Header = "id,donorId,recipientId,date,status";
        var rows = Enumerable.Range(0, RowsFor(donors));
        string[] history = [Header, .. rows.Select(at => $"past{at},{Past()},{Outcome()}")];
        var live = Enumerable
            .Range(0, donors)
            .Select(at => $"live{at},{Visit(random.Next(donors), random.Next(2, 28))},booked");
        return new(
            await Import(service, "donors/import", ReferenceLoad.DonorLines(donors)),
            await Import(service, "bookings/import", history),
            await Import(service, "bookings/import", history),
            await Import(service, "bookings/import", live.Prepend(Header)),
            await Import(
                service,
                "feedback/import?action=donation",
                rows.Select(_ => Past()).Prepend("donorId,centre,date")
            )
        );
    }

    private static async Task<double> Import(LoadedService service, string path, IEnumerable<string> lines)
    {
        var file = Encoding.UTF8.GetBytes(string.Join('\n', lines));
        await TestPostgres.Query<object>(service.Database, "VACUUM ANALYZE");
        var (own, backends) = (service.CpuSeconds, await BackendSeconds(service));
        var watch = Stopwatch.StartNew();
        await service.Api.Post($"/{path}", file).Ok();
        var database = (await BackendSeconds(service)).Sum(one => one.Value - backends.GetValueOrDefault(one.Key));
        own = service.CpuSeconds - own;
        Console.Error.WriteLine(
            $"{path}: {watch.Elapsed.TotalSeconds:F1} s, with {own:F1} s of CPU and {database:F1} s in the database"
        );
        return own + database;
    }

    private static async Task<Dictionary<int, double>> BackendSeconds(LoadedService service)
    {
        var seconds = new Dictionary<int, double>();
        const string Backends =
            "SELECT pid FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()";
        foreach (var pid in await TestPostgres.Query<int>(service.Database, Backends))
        {
            try
            {
                using var backend = Process.GetProcessById(pid);
                seconds[pid] = backend.TotalProcessorTime.TotalSeconds;
            }
            catch (Exception gone) when (gone is ArgumentException or InvalidOperationException)
            {
                // An idle connection has closed meanwhile.
            }
        }

        return seconds;
    }

    private sealed record Costs(double Donors, double History, double Repeat, double Live, double Log);
}
