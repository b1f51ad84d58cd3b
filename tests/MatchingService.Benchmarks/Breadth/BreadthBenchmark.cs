using System.CommandLine;
using System.Text.RegularExpressions;
using MatchingService.Benchmarks.Scale;
using YamlDotNet.RepresentationModel;

namespace MatchingService.Benchmarks.Breadth;

/// <summary>
/// Times every route in a synthetic world of a usual size, and in one of ten times it. Times are CPU, of the service and
/// PostgreSQL together.
/// </summary>
internal sealed class BreadthBenchmark : Benchmark
{
    private const int MostRounds = 15;
    private const double EnoughSeconds = 0.4;

    // Below this, the cost of a call is that of waking threads.
    private const double LeastSeconds = 0.002;

    public override string Name => "breadth";

    public override string Summary => "Every route at a usual size and at ten times it. [--seed N] [--only PATTERN]";

    public override async Task<bool> RunAsync(string[] args)
    {
        var seed = new Option<int>("--seed") { DefaultValueFactory = _ => Random.Shared.Next(1_000_000) };
        var only = new Option<string>("--only") { DefaultValueFactory = _ => "" };
        var parsed = new RootCommand { seed, only }.Parse(args);
        if (parsed.Errors is [var error, ..])
        {
            throw new ArgumentException(error.Message);
        }

        var untimed = Routes().Except(RouteCases.All.Select(one => RouteOf(one.Request))).ToList();
        if (untimed.Count > 0)
        {
            Console.WriteLine($"These routes have no case: {string.Join(", ", untimed)}");
            return false;
        }

        // Without it PostgreSQL also does no vacuuming, whose CPU would count against whichever case it met.
        TestPostgres.KeepsFsync = false;
        await using var postgres = new TestPostgres();
        var cases = RouteCases.All.Where(one => Regex.IsMatch(one.Name, parsed.GetValue(only)!)).ToList();
        var chosen = parsed.GetValue(seed);
        var (usual, large) = (await TimeAsync(cases, 1, chosen), await TimeAsync(cases, 10, chosen));
        var rows = cases
            .Select((one, at) => (one.Name, Most: one.Work == Work.Same ? 2.5 : 15, Usual: usual[at], Large: large[at]))
            .Select(row => (row, Ratio: row.Large.Cpu / Math.Max(row.Usual.Cpu, LeastSeconds)))
            .OrderByDescending(one => one.Ratio / one.row.Most)
            .ToList();

        Console.WriteLine($"Seed {chosen}. Milliseconds of CPU for a call, with the steepest growth first.");
        Console.WriteLine($"{"Case", -66}{"Usual", 8}{"Tenfold", 9}{"In SQL", 8}{"Ratio", 7}  At most");
        foreach (var (row, ratio) in rows)
        {
            Console.WriteLine(
                $"{row.Name, -66}{1_000 * row.Usual.Cpu, 8:F1}{1_000 * row.Large.Cpu, 9:F1}{1_000 * row.Large.Database, 8:F1}"
                    + $"{ratio, 7:F1}  {row.Most}{(ratio <= row.Most ? "" : ": MISSED")}"
            );
        }

        return rows.TrueForAll(one => one.Ratio <= one.row.Most);
    }

    private static async Task<List<Cost>> TimeAsync(List<RouteCase> cases, int scale, int seed)
    {
        await using var world = await World.StartAsync(scale, seed);
        var costs = new List<Cost>();
        foreach (var one in cases)
        {
            costs.Add(await TimeAsync(world, one));
            Console.Error.WriteLine($"×{scale} {one.Name}: {costs[^1]}");
        }

        return costs;
    }

    /// <returns>NaN, which meets no target, if a call fails.</returns>
    private static async Task<Cost> TimeAsync(World world, RouteCase one)
    {
        try
        {
            await world.TimeAsync(one, isWarmUp: true);
            var rounds = new List<Cost>();
            while (rounds.Count < MostRounds && rounds.Sum(round => round.Cpu) < EnoughSeconds)
            {
                rounds.Add(await world.TimeAsync(one, isWarmUp: false));
            }

            // The median leaves out the rounds that met the watchdog or a collection.
            return rounds.OrderBy(round => round.Cpu).ElementAt((rounds.Count - 1) / 2);
        }
        catch (InvalidOperationException failure)
        {
            Console.WriteLine(failure.Message);
            return new(double.NaN, double.NaN, double.NaN);
        }
    }

    private static IEnumerable<string> Routes()
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(File.ReadAllText(Path.Combine(Repository.Root, "openapi.yaml"))));
        return ((YamlMappingNode)yaml.Documents[0].RootNode["paths"]).SelectMany(path =>
            ((YamlMappingNode)path.Value).Select(method => $"{method.Key.ToString().ToUpperInvariant()} {path.Key}")
        );
    }

    /// <summary>A case writes each id in braces.</summary>
    private static string RouteOf(string request) => Regex.Replace(request.Split('?')[0], "{[^}]*}", "{id}");
}
