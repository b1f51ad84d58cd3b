using System.Globalization;
using MatchingService.Benchmarks.Worlds;
using MatchingService.Core.Impact;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Benchmarks.Impact;

/// <summary><c>./bench impact [TRIALS [FIRST_SEED]]</c>: whether the holdout's interval holds what messages truly caused.</summary>
internal sealed class ImpactBenchmark : Benchmark
{
    private const double LeastCovered = 0.93,
        MostClaimed = 0.05;

    private static readonly WorldOptions Small = new() { Donors = 2_000, Sites = 6 };

    private static readonly HoldoutCase[] Cases =
    [
        new("A fifth held out", Small, 0.2),
        new("10% and then 30%, joiners, erasure", Small, 0.1, 0.3, HasChurn: true),
        new("1% held out", Small, 0.01),
        new("Rare donations", Small with { UnpromptedPerYear = 0.05, BookingRate = 0.1 }, 0.2),
        new("Regulars and lapsed donors", Small with { UnpromptedPerYear = 4, KeennessSpread = 2 }, 0.2),
        new("No effect", Small, 0.2) { MessagesWork = false },
        new("No effect, 30% and then 10%, joiners, erasure", Small, 0.3, 0.1, HasChurn: true) { MessagesWork = false },
    ];

    public override string Name => "impact";

    public override string Summary =>
        "The holdout's interval against the truth: 1,000 half-years in memory for each case, and two through the API.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var numbers = Array.ConvertAll(args, text => int.Parse(text, CultureInfo.InvariantCulture));
        var seeds = Enumerable.Range(
            numbers is [_, var first] ? first : 10_001,
            numbers is [var trials, ..] ? trials : 1_000
        );
        Console.WriteLine(
            $"{"Case", -48}{"Verdicts", 9}{"Covered", 9}{"Claimed", 9}{"Truth", 7}{"Bias", 7}{"Width", 7}{"Narrower", 10}"
        );
        var isMet = !seeds.Any() || !Array.ConvertAll(Cases, played => Measure(played, seeds)).Contains(false);
        return await ThroughTheApi() && isMet;
    }

    private static bool Measure(HoldoutCase played, IEnumerable<int> seeds)
    {
        var all = seeds
            .AsParallel()
            .Select(seed => new HeldOutWorld(played, seed))
            .Select(world =>
                (Truth: world.Caused(), Found: world.Estimate(true).Extra, Plain: world.Estimate(false).Extra)
            )
            .ToList();
        var judged = all.FindAll(one => one.Found is not null);
        var covered = judged.Average(one => one.Found.Low <= one.Truth && one.Truth <= one.Found.High ? 1 : 0);
        var claimed = judged.Average(one => one.Found.Low > 0 || one.Found.High < 0 ? 1 : 0);
        var width = judged.Average(one => one.Found.High - one.Found.Low);
        var isMet = covered >= LeastCovered && (played.MessagesWork || claimed <= MostClaimed);
        Console.WriteLine(
            $"{played.Name, -48}{judged.Count, 9}{covered, 9:P1}{claimed, 9:P1}{judged.Average(one => one.Truth), 7:F0}"
                + $"{judged.Average(one => one.Found.Estimate - one.Truth), 7:F1}{width, 7:F0}"
                + $"{1 - (width / judged.Average(one => one.Plain.High - one.Plain.Low)), 10:P1}{(isMet ? "" : "  MISSED")}"
        );
        return isMet;
    }

    private static async Task<bool> ThroughTheApi()
    {
        await using var postgres = new TestPostgres();
        await using var server = await WorldServer.Start(learns: false);
        var settings = new
        {
            holdoutShare = 0.3,
            messageCost = 0.04,
            policy = new { name = "usual" },
        };
        var options = new WorldOptions { Donors = 10_000, Sites = 8 };
        ServedWorld[] worlds =
        [
            await server.Add(options with { Seed = 301 }, settings),
            await server.Add(options with { Seed = 302, BookingRate = 2 }, settings),
        ];
        await server.Play(HeldOutWorld.Days);

        var isMet = true;
        foreach (var served in worlds)
        {
            var report = await server.Api.Get($"/metrics/impact?region={served.Region}").Ok();
            var credited = (await server.Api.Get($"/metrics/actions?region={served.Region}").Ok()).Count(
                "meaningfulActions"
            );
            var truth = served.Blood.Totals();
            var counted = report["heldOut"].Count("donations") + report["invited"].Count("donations");
            var holds =
                report["extraDonations"] is { } extra
                && extra.Number("low") <= truth.Caused
                && truth.Caused <= extra.Number("high");
            var error = report["extraDonations"]?.Number("estimate") - truth.Caused;
            var luck = LuckOfTheDraw(served, settings.holdoutShare);

            // One interval in twenty misses by chance. What the draw does not explain would be a fault of counting.
            var isExplained = Math.Abs((error ?? double.NaN) - luck) <= 0.05 * truth.Caused;
            isMet &= isExplained;
            Console.WriteLine(
                $"{(isExplained ? "met   " : "MISSED")} {served.Region}, to {report.Text("to")}: {report.Text("verdict")} "
                    + $"Truly caused: {truth.Caused}, {(holds ? "inside" : "OUTSIDE")} the interval. "
                    + $"The error is {error:F0}, and the draw alone gives {luck:F0}. "
                    + $"Credited actions: {credited}. Counted {counted} of {truth.Donations} donations, "
                    + $"{report["invited"].Count("optOuts")} of {truth.OptOuts} opt-outs and {report.Count("messages")} of {truth.Messages} messages."
            );
        }

        return isMet;
    }

    /// <summary>Truth: what the invited would have given beyond the held out, had nobody been sent anything.</summary>
    private static double LuckOfTheDraw(ServedWorld served, double share)
    {
        var silent = new BloodService(served.World);
        var isHeld = served.World.Donors.Select(donor => Holdout.Contains(served.Region, donor.Id, share)).ToList();
        var odds = (double)isHeld.Count(held => !held) / isHeld.Count(held => held);
        return served.Blood.Reports.Sum(_ => silent.EndDay().Donations.Sum(gift => isHeld[gift.Donor] ? -odds : 1));
    }
}
