using MatchingService.Benchmarks.Worlds;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Synthetic;

namespace MatchingService.Benchmarks.Needed;

/// <summary>
/// <c>./bench needed [CASE...] [SETTINGS]</c>: half a year under <c>volume: needed</c> through the API. Settings are a
/// region's, as JSON, and the rest keep their defaults. The method was tuned in Jakarta, on seed 1.
/// </summary>
internal sealed class NeededBenchmark : Benchmark
{
    private const int Days = 182,
        PeriodDays = 28;

    private const double MostOfEverybody = 0.4,
        MostOfBestRule = 0.8;

    private static readonly WorldOptions Usual = new() { Donors = 30_000 };

    private static readonly (string Name, WorldOptions Options, bool HasTargets)[] Cases =
    [
        ("sao-paulo", Usual with { City = City.All[3], Seed = 901, Sites = 25 }, true),
        (
            "san-francisco",
            Usual with
            {
                City = City.All[2],
                Seed = 902,
                Sites = 12,
                Appeal = AppealShape.TwoKinds,
                DecayVaries = true,
            },
            true
        ),
        ("istanbul", Usual with { City = City.All[0], Seed = 903, EastToWest = 2, Loyalty = 1 }, true),
        ("no-fatigue", Usual with { City = City.All[3], Seed = 904, Sites = 25, Fatigue = 0 }, false),
        ("high-demand", Usual with { City = City.All[3], Seed = 905, Sites = 25, Demand = 2 }, false),
    ];

    public override string Name => "needed";

    public override string Summary =>
        $"Messages and shortages under volume: needed. Takes any of {string.Join(", ", Cases.Select(one => one.Name))}.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var settings = args.FirstOrDefault(arg => arg.StartsWith('{'), "{}");
        args = [.. args.Except([settings])];
        if (args.Except(Cases.Select(one => one.Name)).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"There is no case {unknown}.");
        }

        await using var postgres = new TestPostgres();
        var isMet = true;
        foreach (var (name, options, hasTargets) in Cases.Where(one => args is [] || args.Contains(one.Name)))
        {
            Console.WriteLine($"\n{name}");
            var rules = new PlainRules(World.Generate(options), Days);
            Print(rules);
            isMet &= Judge(await Serve(options, settings), rules) || !hasTargets;
        }

        return isMet;
    }

    private static void Print(PlainRules rules)
    {
        Console.WriteLine($"{"", -32}{"Messages", 9}{"Caused", 8}{"Short", 7}{"Expired", 9}{"Opt-outs", 10}");
        Print("everybody, every 14 days", rules.Everybody);
        foreach (var (rule, totals) in rules.Curve)
        {
            Print($"{rule}{(rule == rules.Best.Rule ? " (best)" : "")}", totals);
        }
    }

    private static bool Judge(WorldTotals needed, PlainRules rules)
    {
        Print("needed", needed);
        var best = rules.Best.Totals;
        var (ofEverybody, ofBest) = (
            (double)needed.Messages / rules.Everybody.Messages,
            (double)needed.Messages / best.Messages
        );
        var moreShort = (double)(needed.UnitsShort - best.UnitsShort) / needed.Demand;
        var isMet = ofEverybody <= MostOfEverybody && ofBest <= MostOfBestRule && moreShort <= PlainRules.Tolerance;
        Console.WriteLine(
            $"{(isMet ? "Within" : "Outside")} the targets: {ofEverybody:P1} of everybody's messages, {ofBest:P1} of the best "
                + $"rule's, and {moreShort:+0.00%;-0.00%} of the demand of {needed.Demand:N0} units short beside it."
        );
        return isMet;
    }

    private static void Print(string label, WorldTotals totals) =>
        Console.WriteLine(
            $"{label, -32}{totals.Messages, 9:N0}{totals.Caused, 8:N0}{totals.UnitsShort, 7:N0}{totals.UnitsExpired, 9:N0}{totals.OptOuts, 10:N0}"
        );

    private static async Task<WorldTotals> Serve(WorldOptions options, string settings)
    {
        await using var server = await WorldServer.Start(learns: true);
        var served = await server.Add(options, new { volume = "needed" });
        await server.Api.Put($"/regions/{served.Region}", settings).Ok();
        for (var day = 0; day < Days; day += PeriodDays)
        {
            var (days, before) = (Math.Min(PeriodDays, Days - day), served.Blood.Messages.Count);
            await server.Play(days);
            var assessed = (await server.Api.Get("/metrics/fairness").Ok())["assessed"];
            Console.WriteLine(
                $"  days {day + 1} to {day + days}: {served.Blood.Messages.Count - before:N0} messages, Gamma "
                    + $"{assessed.Number("proportionality"):F3} over {assessed["recipients"]} sites, "
                    + $"{served.Blood.Stock.Sum():N0} units on hand"
            );
        }

        return served.Blood.Totals();
    }
}
