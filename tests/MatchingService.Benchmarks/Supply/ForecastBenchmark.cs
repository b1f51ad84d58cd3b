using System.Diagnostics;
using System.Globalization;
using System.Text;
using MatchingService.Core.Supply;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Benchmarks.Supply;

/// <summary>The forecast on Malaysia's published donations, from every morning of a span of years.</summary>
internal sealed class ForecastBenchmark : Benchmark
{
    private const string Donations = "data/malaysia-daily-donations.csv";
    private const string Holidays = "data/malaysia-holidays.csv";

    public override string Name => "forecast";

    public override string Summary =>
        "The supply forecast against the mean of eight same weekdays. Takes a first and a last year.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var years = Array.ConvertAll(args, year => int.Parse(year, CultureInfo.InvariantCulture));
        var counts = Read(Donations, table =>
                StockGroupText.Parse(table.Raw(1)) is { } group
                    ? new FlowCount(table.Date(0)!.Value, group, table.Number(2)!.Value)
                    : (FlowCount?)null
            )
            .OfType<FlowCount>()
            .ToList();
        var holidays = Read(Holidays, table => (Date: table.Date(0)!.Value, Name: table.Text(1)))
            .GroupBy(holiday => holiday.Date, holiday => holiday.Name)
            .ToDictionary(names => names.Key, names => string.Join("; ", names.Order(StringComparer.Ordinal)));
        var last = counts.Max(count => count.Date).AddDays(1 - Backtest.Days);
        var origins = Enumerable
            .Range(0, int.MaxValue)
            .Select(new DateOnly(years.FirstOrDefault(2025), 1, 1).AddDays)
            .TakeWhile(date => date <= last && (years.Length < 2 || date.Year <= years[1]))
            .ToList();
        var backtest = new Backtest(counts, holidays);
        var trials = origins.SelectMany(backtest.From).ToList();

        Console.WriteLine(
            $"{origins.Count} origins from {origins[0]:O} to {origins[^1]:O}, each with {Backtest.Days} days"
        );
        var ratios = new List<double>([
            .. Compare("By group", trials),
            .. Compare("In total", Backtest.InTotal(trials)),
        ]);
        foreach (var group in trials.GroupBy(trial => trial.Group))
        {
            ratios.AddRange(Compare($"{group.Key}", [.. group]));
            Console.WriteLine($"{group.Key, -9}80% ranges cover {Backtest.Coverage(group):P1}");
        }

        var coverage = Backtest.Coverage(trials);
        var weeks = trials
            .GroupBy(trial => (trial.Date.DayNumber - trial.Origin.DayNumber) / 7)
            .Select(Backtest.Coverage);
        Console.WriteLine(
            $"80% ranges cover {coverage:P1}; by week ahead {string.Join(" and ", weeks.Select(week => $"{week:P1}"))}"
        );
        var isServed = await RouteAgrees(trials, [origins[0], origins[origins.Count / 2], origins[^1]]);
        return ratios.Max() <= 0.88 && coverage is >= 0.75 and <= 0.85 && isServed;
    }

    private static string PathOf(string file) => Repository.PathOf(Path.Combine("..", "shared", file));

    private static List<T> Read<T>(string file, Func<Table, T> row)
    {
        using var stream = File.OpenRead(PathOf(file));
        using var table = Table.Open(stream, [new Column("date"), new Column("name"), new Column("donations")]);
        var rows = new List<T>();
        while (table.Read())
        {
            rows.Add(row(table));
        }

        return rows;
    }

    private static List<double> Compare(string name, List<Backtest.Trial> trials) =>
        [
            .. Backtest.Errors.Select(error =>
            {
                var (ours, baseline) = (
                    error.Of(trials, one => one.Forecast.Expected),
                    error.Of(trials, one => one.Baseline)
                );
                Console.WriteLine(
                    $"{name, -9}{error.Name, -26}{ours, 7:P1} against {baseline, 7:P1}: {ours / baseline:F3}"
                );
                return ours / baseline;
            }),
        ];

    /// <summary>Loads the file as it stood on some mornings into a real service, and compares its answers.</summary>
    private static async Task<bool> RouteAgrees(List<Backtest.Trial> trials, DateOnly[] origins)
    {
        await using var postgres = new TestPostgres();
        await using var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase())
        );
        var api = service.Api;
        var lines = await File.ReadAllLinesAsync(PathOf(Donations));
        var largest = 0.0;
        foreach (var origin in origins)
        {
            await api.SetDay(origin);
            var known = lines.Skip(1).Where(line => string.CompareOrdinal(line, $"{origin:O}") < 0).Prepend(lines[0]);
            await api.Post("/flows/import", Encoding.UTF8.GetBytes(string.Join('\n', known))).Ok();
            await api.Post("/holidays/import", await File.ReadAllBytesAsync(PathOf(Holidays))).Ok();
            var served = (await api.Get("/metrics/supply").Ok())
                .Items()
                .ToDictionary(item => (item.Text("bloodType"), item.Text("date")), item => item["collected"]);
            foreach (var trial in trials.Where(trial => trial.Origin == origin))
            {
                var (item, ours) = (served[($"{trial.Group}", $"{trial.Date:O}")], trial.Forecast);
                double[] gaps =
                [
                    item.Number("expected") - ours.Expected,
                    item.Number("low") - ours.Low,
                    item.Number("high") - ours.High,
                ];
                largest = Math.Max(largest, gaps.Max(Math.Abs));
            }
        }

        var times = new List<double>();
        while (times.Count < 30)
        {
            var clock = Stopwatch.StartNew();
            await api.Get("/metrics/supply");
            times.Add(clock.Elapsed.TotalMilliseconds);
        }

        Console.WriteLine(
            $"GET /metrics/supply differs by at most {largest:F4} units, and takes a median of {times.Order().ElementAt(times.Count / 2):F0} ms"
        );
        return largest <= 0.00501;
    }
}
