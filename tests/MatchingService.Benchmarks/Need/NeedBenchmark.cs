using System.Globalization;
using MatchingService.Core;
using MatchingService.Core.Planning.Priced;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Core.Tests.Planning.Priced.Need;

namespace MatchingService.Benchmarks.Need;

/// <summary>Whole periods under slots, stock and a daily limit, on synthetic cities of several shapes.</summary>
internal sealed class NeedBenchmark : Benchmark
{
    private const int FirstSeed = 1000;
    private const double Gamma = 0.8;

    private static readonly Shape[] Shapes =
    [
        new("Even, one date", new NeedCity(0) { Recipients = 12, SideKm = 32 }),
        new(
            "Clustered, tied weights, 7 dates",
            new NeedCity(0)
            {
                Recipients = 10,
                VisitDays = 7,
                Clustered = true,
                Stepped = true,
                SlotShare = 0.5,
                ShowRate = 1,
            }
        ),
        new(
            "Sparse, tight limit, 2 dates",
            new NeedCity(0)
            {
                Recipients = 16,
                SideKm = 50,
                VisitDays = 2,
                LimitShare = 0.3,
                SlotShare = 0.45,
            }
        ),
        new(
            "Flexible, 3 dates",
            new NeedCity(0)
            {
                Donors = 600,
                Days = 8,
                K = 4,
                Recipients = 9,
                Timing = Timing.Flexible,
                VisitDays = 3,
                LimitShare = 0.75,
                SlotShare = 0.8,
            }
        ),
    ];

    public override string Name => "need";

    public override string Summary =>
        "priced under caps against a linear program and max, and its Gamma. Takes the seeds of each shape.";

    public override Task<bool> RunAsync(string[] args)
    {
        var seeds = int.Parse(args.ElementAtOrDefault(0) ?? "5", CultureInfo.InvariantCulture);
        var reached = true;
        foreach (var (name, city) in Shapes)
        {
            var cities = Enumerable.Range(FirstSeed, seeds).Select(seed => city with { Seed = seed }).ToList();
            var values = cities.ConvertAll(MeasureValue);
            Console.WriteLine(name);
            var priced = Range(values.ConvertAll(value => value.Priced), "P2");
            var max = Range(values.ConvertAll(value => value.Max), "P1");
            Console.WriteLine($"  of the optimum that may run over as priced did: priced {priced}, max {max}");
            var withinSlots = Range(values.ConvertAll(value => value.PricedOfStrict), "P2");
            Console.WriteLine($"  of the optimum that stays within the slots: priced {withinSlots}");
            reached &= values.TrueForAll(value => value.Priced >= 0.99);

            var large = cities.ConvertAll(one => one with { Donors = 10 * one.Donors });
            var sampled = Range(large.ConvertAll(MeasureSampled), "P2");
            Console.WriteLine($"  of the bound, ten times as large and planned on a tenth: {sampled}");

            // In a small city one notification moves a recipient's share by more than the tolerance.
            ReportGamma(cities);
            reached &= ReportGamma(large) >= Gamma - 0.01;
        }

        return Task.FromResult(reached);
    }

    /// <summary>The optimum may fill each date as far as the policy's last notification did.</summary>
    private static ShareOfOptimum MeasureValue(NeedCity shape)
    {
        var city = shape.Build();
        var priced = new PlayedPeriod(city, new PolicySpec(PolicyName.Priced, 0));
        var max = new PlayedPeriod(city, new PolicySpec(PolicyName.Max));
        var optimum = NeedOptimum.Of(city, priced.SlotsOrFilled);
        var strict = NeedOptimum.Of(city, city.Calendar.Room);
        return new ShareOfOptimum(priced.Value / optimum, max.Value / optimum, priced.Value / strict);
    }

    private static double MeasureSampled(NeedCity shape)
    {
        var city = shape.Build();
        var spec = new PolicySpec(PolicyName.Priced, 0);
        var played = new PlayedPeriod(city, spec, sampleEvery: 10);
        var asFilled = city.Problem.WithCalendar(city.Calendar with { Room = played.SlotsOrFilled });
        return played.Value / PricedPlanner.Plan(spec, asFilled, new PlanOptions()).Report.Bound;
    }

    /// <returns>The least. A city with fewer than two assessed recipients says nothing, and is left out.</returns>
    private static double ReportGamma(List<NeedCity> cities)
    {
        // With the shape's own slots nearly every recipient ends full, which would leave nobody to assess.
        var periods = cities
            .ConvertAll(city => city with { SlotShare = 1.5 * city.SlotShare })
            .ConvertAll(city => new PlayedPeriod(city.Build(), new PolicySpec(PolicyName.Priced, Gamma)))
            .FindAll(period => period.OwedToAssessed.Count(owed => owed > 0) > 1);
        var gammas = periods.ConvertAll(period => period.Assessed.Value.Proportionality);
        var range = gammas.Count > 0 ? Range(gammas, "F3") : "none";
        Console.WriteLine($"  assessed Gamma in {gammas.Count} cities of {cities[0].Donors:N0} donors: {range}");
        return gammas.DefaultIfEmpty(1).Min();
    }

    private static string Range(List<double> figures, string format) =>
        string.Join(
            " to ",
            new[] { figures.Min(), figures.Max() }.Select(end => end.ToString(format, CultureInfo.InvariantCulture))
        );

    private sealed record Shape(string Name, NeedCity City);

    private sealed record ShareOfOptimum(double Priced, double Max, double PricedOfStrict);
}
