using System.Diagnostics;
using System.Globalization;

namespace MatchingService.Benchmarks.Scale;

/// <summary>Times are CPU seconds, of the service and of its database connections, so other work on the machine matters little.</summary>
internal sealed class BookingsBenchmark : Benchmark
{
    public override string Name => "bookings";

    public override string Summary =>
        "Imports of 500,000 bookings and donations, against that of 300,000 donors. Takes other numbers of donors and rounds.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var donors = args is [var given, ..] ? int.Parse(given, CultureInfo.InvariantCulture) : 300_000;
        var rounds = args is [_, var times] ? int.Parse(times, CultureInfo.InvariantCulture) : 2;
        await using var postgres = new TestPostgres();
        var (small, large) = (await Least(donors / 10, rounds), await Least(donors, rounds));
        var asManyDonors = large.Donors * ImportFiles.RowsFor(donors) / donors;
        Figure[] figures =
        [
            Figure.AtMost("Live bookings over as many donors", large.Live, large.Donors, 2),
            Figure.AtMost("A year of bookings over as many donors", large.History, asManyDonors, 2),
            Figure.AtMost("The same file again over as many donors", large.Repeat, asManyDonors, 2),
            Figure.AtMost("A donation log over as many donors", large.Log, asManyDonors, 2),
            Figure.AtMost("One with centres over as many donors", large.CentreLog, asManyDonors, 2),
            Figure.AtMost("That after the bookings over as many donors", large.LaterLog, asManyDonors, 2),
            Figure.AtMost("A year of bookings over ten times a tenth", large.History, 10 * small.History, 1.5),
            Figure.AtMost("A donation log over ten times a tenth", large.Log, 10 * small.Log, 1.5),
            Figure.AtMost("One with centres over ten times a tenth", large.CentreLog, 10 * small.CentreLog, 1.5),
            Figure.AtMost("That after the bookings over ten times a tenth", large.LaterLog, 10 * small.LaterLog, 1.5),
        ];
        Console.WriteLine(Figure.Header);
        Array.ForEach(figures, figure => Console.WriteLine(figure));
        return figures.All(figure => figure.Reached);
    }

    // A busy neighbour slows memory, and so adds up to a half to CPU time. It never takes any away.
    private static async Task<Costs> Least(int donors, int times)
    {
        var rounds = new List<Costs>();
        while (rounds.Count < times)
        {
            rounds.Add(await Measure(new(donors)));
        }

        return new(
            rounds.Min(costs => costs.Donors),
            rounds.Min(costs => costs.History),
            rounds.Min(costs => costs.Repeat),
            rounds.Min(costs => costs.Live),
            rounds.Min(costs => costs.LaterLog),
            rounds.Min(costs => costs.Log),
            rounds.Min(costs => costs.CentreLog)
        );
    }

    private static async Task<Costs> Measure(ImportFiles files)
    {
        var booked = await InTurn(files.Donors, files.History, files.History, files.Live, files.CentreLog);
        var (log, centreLog) = (await InTurn(files.Donors, files.Log), await InTurn(files.Donors, files.CentreLog));
        var donors = Math.Min(booked[0], Math.Min(log[0], centreLog[0]));
        return new(donors, booked[1], booked[2], booked[3], booked[4], log[1], centreLog[1]);
    }

    private static async Task<List<double>> InTurn(params ImportFile[] files)
    {
        await using var service = await LoadedService.Start(donors: 1);
        await service.Api.SetDay(ReferenceLoad.Start);
        var seconds = new List<double>();
        foreach (var file in files)
        {
            seconds.Add(await Import(service, file));
        }

        return seconds;
    }

    private static async Task<double> Import(LoadedService service, ImportFile file)
    {
        await TestPostgres.Query<object>(service.Database, "VACUUM ANALYZE");
        var (own, backends) = (service.CpuSeconds, await BackendSeconds(service));
        var watch = Stopwatch.StartNew();
        await service.Api.Post(file.Path, file.Bytes).Ok();
        var database = (await BackendSeconds(service)).Sum(one => one.Value - backends.GetValueOrDefault(one.Key));
        own = service.CpuSeconds - own;
        Console.Error.WriteLine(
            $"{file.Name}: {watch.Elapsed.TotalSeconds:F1} s, with {own:F1} s of CPU and {database:F1} s in the database"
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

    private sealed record Costs(
        double Donors,
        double History,
        double Repeat,
        double Live,
        double LaterLog,
        double Log,
        double CentreLog
    );
}
