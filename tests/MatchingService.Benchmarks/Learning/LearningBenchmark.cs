using MatchingService.Benchmarks.Worlds;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Synthetic;

namespace MatchingService.Benchmarks.Learning;

/// <summary>
/// <c>./bench learning [PART...] [CITY...]</c>. Learning was tuned on other cities, with seeds under 200.
/// </summary>
internal sealed class LearningBenchmark : Benchmark
{
    private const int Fortnight = 14,
        TwelveWeeks = 84,
        WeekSix = 35;

    private static readonly object Max = new { policy = new { name = "max" } };

    private static readonly WorldOptions[] Cities =
    [
        new() { City = City.Find("sao-paulo"), Seed = 201 },
        new()
        {
            City = City.Find("jakarta"),
            Seed = 202,
            Appeal = AppealShape.Uniform,
            DecayVaries = true,
        },
        new()
        {
            City = City.Find("san-francisco"),
            Seed = 203,
            Appeal = AppealShape.TwoKinds,
            EastToWest = 2,
            DelayDays = 4,
        },
        new()
        {
            City = City.Find("istanbul"),
            Seed = 204,
            DecayKm = 6,
            KeennessSpread = 1,
        },
    ];

    private static readonly Dictionary<string, Func<WorldOptions[], Task<bool>>> Parts = new()
    {
        ["loyal"] = cities => Each(cities, UsualSiteTrial.MeasureAsync),
        ["disloyal"] = cities => Each(cities, city => UsualSiteTrial.MeasureAsync(city with { Loyalty = 1 })),
        ["gain"] = cities => Each(cities, Gain),
        ["new-site"] = cities => Each(cities, NewSite),
        ["noise"] = Noise,
        ["outage"] = cities => Each(cities, Outage),
        ["baselines"] = cities => Each(cities, Baselines),
    };

    public override string Name => "learning";

    public override string Summary =>
        $"What the service learns by itself in simulated blood services. Parts: {string.Join(", ", Parts.Keys)}.";

    public override async Task<bool> RunAsync(string[] args)
    {
        if (args.FirstOrDefault(name => !Parts.ContainsKey(name) && City.Find(name) is null) is { } unknown)
        {
            Console.Error.WriteLine($"'{unknown}' is neither a part nor a city. {Summary}");
            return false;
        }

        await using var postgres = new TestPostgres();
        var parts = args.Any(Parts.ContainsKey) ? args.Where(Parts.ContainsKey) : Parts.Keys;
        var named = Array.FindAll(Cities, city => args.Any(name => City.Find(name) == city.City));
        var isMet = true;
        foreach (var part in parts)
        {
            isMet &= await Parts[part](named.Length > 0 ? named : Cities);
        }

        return isMet;
    }

    private static async Task<bool> Each(WorldOptions[] cities, Func<WorldOptions, Task<bool>> measure)
    {
        var isMet = true;
        foreach (var city in cities)
        {
            isMet &= await measure(city);
        }

        return isMet;
    }

    private static async Task<bool> Gain(WorldOptions options)
    {
        await using var server = await WorldServer.Start(learns: true);
        var served = await server.Add(WithoutHabits(options), Max);
        await server.Play(TwelveWeeks);

        var last = served.Gain(TwelveWeeks - Fortnight, Fortnight);
        var predicted = served.Predicted(TwelveWeeks - Fortnight, Fortnight);
        var trainings = await server.Api.List("/trainings");
        var switches = trainings.Count(training => (bool)training["activated"]);
        return Report(
            served.Gain(0, TwelveWeeks).Share >= 0.85 && last.Share >= 0.95,
            $"{options.City.Title}, learning on: {Shares(served)}; targets 85% and 95% in the last. "
                + $"{switches} switches in {trainings.Count} trainings. "
                + $"The last fortnight's weights are {predicted / last.Chosen:F2} of the true chances."
        );
    }

    private static async Task<bool> NewSite(WorldOptions options)
    {
        await using var server = await WorldServer.Start(learns: true);
        var served = await server.Add(options with { NewSiteDay = WeekSix, Loyalty = 1 }, Max);
        var city = served.World;
        await server.Play(WeekSix + 28);

        var site = city.Sites.Count - 1;
        var weeks = served
            .Blood.Messages.Where(one => city.BestSite(one.Donor, one.Day) == site)
            .GroupBy(one => one.Day / 7)
            .Select(week => week.Average(one => one.Site == site ? 1.0 : 0))
            .ToList();
        var knowable = Enumerable
            .Range(0, city.Donors.Count)
            .Where(donor => city.OpenSites(donor, WeekSix).Any() && city.BestSite(donor, WeekSix) == site)
            .Average(donor => city.BestSiteAtUsualDecay(donor, WeekSix) == site ? 1.0 : 0);
        return Report(
            weeks[^1] >= 0.8,
            $"{options.City.Title}, new site: it got {Percents(weeks)} of the donors for whom it is best, "
                + $"week by week; target 80% in the fourth. Knowing each site's appeal would give it {knowable:0.0%}."
        );
    }

    private static async Task<bool> Noise(WorldOptions[] cities)
    {
        var activated = new List<bool>();
        foreach (var options in cities)
        {
            await using var server = await WorldServer.Start(learns: true);

            // A region that names its model gets that model's own weights, so no other can truly be better.
            var served = await server.Add(
                WithoutHabits(options),
                new { policy = new { name = "max" }, modelId = "starter" }
            );
            served.AnswersAtWeights = 1;
            await server.Play(TwelveWeeks);
            var completed = (await server.Api.List("/trainings")).Where(training =>
                training.Text("status") == "completed"
            );
            activated.AddRange(completed.Select(training => (bool)training["activated"]));
        }

        var switches = activated.Count(switched => switched);
        return Report(
            activated.Count > 0 && switches * 20 <= activated.Count,
            $"Noise: {switches} switches in {activated.Count} trainings; target at most one in twenty."
        );
    }

    private static async Task<bool> Outage(WorldOptions options)
    {
        await using var server = await WorldServer.Start(learns: true);
        var served = await server.Add(WithoutHabits(options), Max);
        served.FeedIsDownOn = day => day / 7 == 3;
        await server.Play(4 * Fortnight);

        var learning = await server.Api.Get("/models/learning").Ok();
        var gaps = learning.Items("feedbackGaps").Select(gap => $"{gap.Text("from")} to {gap.Text("to")}");
        var last = served.Gain(3 * Fortnight, Fortnight);
        var calibration = served.Predicted(3 * Fortnight, Fortnight) / last.Chosen;
        return Report(
            learning["lastRollback"] is null && Math.Abs(calibration - 1) <= 0.1,
            $"{options.City.Title}, feedback of week four lost: left out {string.Join(", ", gaps)}, "
                + $"{(learning["lastRollback"] is null ? "no" : "a")} rollback. The fourth fortnight has "
                + $"{last.Share:0.0%} of the gain, and weights of {calibration:F2} of the true chances."
        );
    }

    private static async Task<bool> Baselines(WorldOptions options)
    {
        foreach (var byHand in new[] { false, true })
        {
            await using var server = await WorldServer.Start(learns: false);
            var served = await server.Add(options, Max);
            await server.Play(Fortnight);
            for (var day = Fortnight; day < TwelveWeeks; day += Fortnight)
            {
                if (byHand)
                {
                    var training = await server.Api.Post("/models/train?wait=600", new { folds = 2 }).Ok();
                    await server.Api.Post($"/models/{training.Text("modelId")}/activate").Ok();
                }

                await server.Play(Fortnight);
            }

            var care = byHand ? "trained by hand each fortnight" : "untended";
            Console.WriteLine($"       {options.City.Title}, {care}: {Shares(served)}.");
        }

        return true;
    }

    /// <summary>Only feedback can teach anything there, and every action is an answer at a steady true chance.</summary>
    private static WorldOptions WithoutHabits(WorldOptions options) =>
        options with
        {
            Loyalty = 1,
            UnpromptedPerYear = 0,
            Fatigue = 0,
        };

    private static string Shares(ServedWorld served)
    {
        var fortnights = Enumerable
            .Range(0, TwelveWeeks / Fortnight)
            .Select(at => served.Gain(at * Fortnight, Fortnight).Share);
        return $"{served.Gain(0, TwelveWeeks).Share:0.0%} of the attainable gain, by fortnight {Percents(fortnights)}";
    }

    private static string Percents(IEnumerable<double> shares) =>
        string.Join(", ", shares.Select(share => $"{share:0.0%}"));

    public static bool Report(bool isMet, string line)
    {
        Console.WriteLine($"{(isMet ? "met   " : "MISSED")} {line}");
        return isMet;
    }
}
