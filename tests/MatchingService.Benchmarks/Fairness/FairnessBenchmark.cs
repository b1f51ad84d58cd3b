using System.Diagnostics;
using System.Text.Json.Nodes;
using MatchingService.Benchmarks.Scale;
using Microsoft.Extensions.Configuration;

namespace MatchingService.Benchmarks.Fairness;

/// <summary>One period of <c>priced</c> on the real process, judged by the fairness that it ends with.</summary>
internal sealed class FairnessBenchmark : Benchmark
{
    private const int Days = 28;
    private const double AllowedMiss = 0.01;

    public override string Name => "fairness";

    public override string Summary =>
        "The fairness of a period of priced, in India or another --shape. "
        + "Takes --donors, --recipients, --southOf, --gamma, --fairness, --timing, --sample and --seed.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var settings = new Settings();
        new ConfigurationBuilder()
            .AddCommandLine(args)
            .Build()
            .Bind(settings, bind => bind.ErrorOnUnknownConfiguration = true);
        if (RegionShape.Of(settings.Shape, settings.Donors, settings.Recipients, settings.Seed) is not { } shape)
        {
            Console.Error.WriteLine($"--shape is one of {RegionShape.Names}.");
            return false;
        }

        await using var postgres = new TestPostgres();
        await using var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase()),
            ("Matching__PlanSampleDonors", $"{settings.Sample}"),
            ("Matching__Seed", $"{settings.Seed}"),
            // So that a busy machine changes how long the benchmark takes, and not what it finds.
            ("Matching__PlanSeconds", "500")
        );
        await Load(service.Api, shape, settings);
        var plans = new List<JsonNode>();
        while (plans.Count < Days)
        {
            plans.Add(await Play(service.Api, plans.Count));
        }

        var report = await service.Api.Get("/metrics/fairness").Ok();

        var statuses = plans.CountBy(plan => plan.Text("status")).Select(count => $"{count.Value} {count.Key}");
        Console.WriteLine(
            $"Plans: {string.Join(", ", statuses)}; "
                + $"median {plans.Select(plan => plan.Number("seconds")).Median():F2} s, "
                + $"aiming at {plans[^1].Number("gamma"):F3} on the last day"
        );
        Print(report);
        return report["assessed"].Number(settings.Fairness == "floor" ? "floor" : "proportionality")
                >= settings.Gamma - AllowedMiss
            && plans.All(plan => plan.Text("status") is not ("unreachable" or "fallback"));
    }

    /// <summary>The assessed recipients with the least shares and the greatest, each with its notifications.</summary>
    public static string Extremes(JsonNode report)
    {
        var ranked = report
            .Items("recipients")
            .Where(one => one.Text("standing") == "assessed")
            .OrderBy(one => one.Number("normalized"))
            .Select(one => $"{one.Text("id")} {one.Number("normalized"):F3} ({one.Count("notifications")})")
            .ToList();
        return string.Join(", ", ranked.Take(4).Concat(ranked.TakeLast(4)));
    }

    private static void Print(JsonNode report)
    {
        var assessed = report["assessed"];
        var small = report.Items("recipients").FindAll(recipient => recipient.Text("standing") == "small");
        var owed = small.FindAll(recipient => recipient.Number("normalization") > 0);
        Console.WriteLine(
            $"Assessed: {assessed.Count("recipients")} recipients, "
                + $"Gamma {assessed.Number("proportionality"):F3}, floor {assessed.Number("floor"):F3}"
        );
        Console.WriteLine($"The least and the greatest, with their notifications: {Extremes(report)}");
        Console.WriteLine(
            $"Small and owed anything: {owed.Count}, of which {owed.Count(one => one.Number("weight") > 0)} "
                + $"were served. With them Gamma is {report.Number("proportionality"):F3}."
        );
        Console.WriteLine(
            $"Weight: {report.Number("weightVsMax"):P1} of max's, {report.Number("weightVsRand"):F3} times rand's"
        );
    }

    private static async Task Load(ApiClient api, RegionShape shape, Settings settings)
    {
        var policy = new
        {
            name = "priced",
            gamma = settings.Gamma,
            fairness = settings.Fairness,
        };
        await api.SetDay(ReferenceLoad.Start);
        await api.Put(
                "/regions/default",
                new
                {
                    periodDays = Days,
                    timing = settings.Timing,
                    policy,
                }
            )
            .Ok();
        await api.Post($"/recipients/import{shape.RecipientQuery}", shape.RecipientFile).Ok();
        var random = new Random(settings.Seed);
        var donors = shape
            .Donors.Where(place => place.Latitude < settings.SouthOf)
            .Select((place, index) => $"d{index},{place.Latitude:F5},{place.Longitude:F5},{random.Next(18, 66)}");
        var file = string.Join('\n', donors.Prepend("id,latitude,longitude,age"));
        await api.Post("/donors/import", System.Text.Encoding.UTF8.GetBytes(file)).Ok();
    }

    /// <returns>The day's plan.</returns>
    private static async Task<JsonNode> Play(ApiClient api, int day)
    {
        await api.SetDay(ReferenceLoad.Start.AddDays(day));
        var watch = Stopwatch.StartNew();
        var run = (await api.Post("/match/today?wait=600&limit=1").Ok()).Items("runs").Single();
        var plan = run["plan"] ?? throw new InvalidOperationException(run.ToJsonString());
        Console.Error.WriteLine(
            $"day {day}: {run.Count("notified")} in {watch.Elapsed.TotalSeconds:F1} s; {plan["status"]} "
                + $"on {plan["donors"]} donors in {plan["seconds"]} s, aiming at {plan["gamma"]}"
        );
        return plan;
    }

    private sealed class Settings
    {
        public string Shape { get; set; } = "india";

        public int Donors { get; set; } = 1_000_000;

        /// <summary>India has its own.</summary>
        public int Recipients { get; set; } = 100;

        /// <summary>Leaves out the donors north of this latitude, for a quicker run on part of a country.</summary>
        public double SouthOf { get; set; } = 90;

        public double Gamma { get; set; } = 0.8;

        public string Fairness { get; set; } = "proportional";

        public string Timing { get; set; } = "fixed";

        public int Sample { get; set; } = 20_000;

        public int Seed { get; set; } = 1;
    }
}
