using MatchingService.Benchmarks.Worlds;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Benchmarks.Learning;

/// <summary>
/// Sets <c>max</c>, and <c>priced</c> with a floor of 1, against <c>usual</c> for twelve weeks. Each has a server of its
/// own, with two years of history, learning on and a region's default dates.
/// </summary>
internal static class UsualSiteTrial
{
    private const int Fortnight = 14,
        Days = 6 * Fortnight;

    private static readonly PolicySpec Floor = new(PolicyName.Priced, Gamma: 1, Fairness: FairnessMode.Floor);

    public static async Task<bool> MeasureAsync(WorldOptions options)
    {
        var played = await Task.WhenAll(
            PlayAsync(options, new { name = "usual" }, learns: false),
            PlayAsync(options, new { name = "max" }, learns: true),
            PlayAsync(
                options,
                new
                {
                    name = "priced",
                    gamma = 1,
                    fairness = "floor",
                },
                learns: true
            )
        );
        var (usual, max, priced) = (played[0], played[1], played[2]);

        // The measure must find no gain in the rule itself.
        var itself = new Yardsticks(usual, 0, Days);
        var title = $"{options.City.Title}, loyalty {options.Loyalty}";
        var last = new Yardsticks(priced, Days - Fortnight, Fortnight);
        var ofPlan =
            $" The sixth has {last.Chosen / last.OfBestPlan(Floor):F3} of the best plan's. "
            + $"The last period's true floor is {new Yardsticks(priced, Days - 28, 28).Floor:F2}.";
        var isLoyal = options.Loyalty > 1;
        return LearningBenchmark.Report(
                Math.Abs((itself.Chosen / itself.OfUsual) - 1) < 0.002,
                $"{title}, usual: {itself.Chosen / itself.OfUsual:F3} of itself."
            )
            & Judge($"{title}, max", max, usual, isLoyal ? (0.98, 1.02) : (0, 1), "")
            & Judge($"{title}, priced", priced, usual, isLoyal ? (0.93, 0.97) : (0, 1), ofPlan);
    }

    private static async Task<BloodService> PlayAsync(WorldOptions options, object policy, bool learns)
    {
        await using var server = await WorldServer.Start(learns);
        var served = await server.Add(
            options with
            {
                OpenEveryDay = true,
            },
            new
            {
                policy,
                noticeDays = 0,
                visitDays = 1,
            }
        );
        await server.Play(Days);
        return served.Blood;
    }

    private static bool Judge(
        string title,
        BloodService blood,
        BloodService usual,
        (double First, double Sixth) least,
        string more
    )
    {
        double[] ratios =
        [
            .. Enumerable
                .Range(0, Days / Fortnight)
                .Select(at => new Yardsticks(blood, at * Fortnight, Fortnight))
                .Select(fortnight => fortnight.Chosen / fortnight.OfUsual),
        ];
        double Totals(int first, int days) =>
            new Yardsticks(blood, first, days).Chosen / new Yardsticks(usual, first, days).Chosen;
        return LearningBenchmark.Report(
            ratios[0] >= least.First && ratios[^1] > least.Sixth,
            $"{title}: {string.Join(", ", ratios.Select(ratio => $"{ratio:F3}"))} of usual's, by fortnight; "
                + $"targets {least.First} in the first and {least.Sixth} in the sixth. Beside a run of usual: "
                + $"{Totals(0, Fortnight):F3} in the first, {Totals(Days - Fortnight, Fortnight):F3} in the sixth, "
                + $"and {Totals(0, Days):F3} in all.{more}"
        );
    }
}
