using MatchingService.Simulation.Hidden;

namespace MatchingService.Benchmarks.Worlds;

/// <summary><c>./bench world [DAYS]</c>: whether the service's records agree with the world that fed them.</summary>
internal sealed class WorldBenchmark : Benchmark
{
    public override string Name => "world";

    public override string Summary =>
        "Two small simulated blood services through the API: nobody is invited whom their reports bar.";

    public override async Task<bool> RunAsync(string[] args)
    {
        await using var postgres = new TestPostgres();
        await using var server = await WorldServer.Start(learns: false);
        var options = new WorldOptions { Donors = 3_000, Sites = 8 };
        ServedWorld[] worlds =
        [
            await server.Add(options, new { policy = new { name = "usual" } }),
            await server.Add(options with { Slots = 3, Drives = [new(Slots: 10, 12)], NewSiteDay = 7 }),
        ];
        await server.Play(args is [var days] ? int.Parse(days, System.Globalization.CultureInfo.InvariantCulture) : 28);

        var isMet = true;
        foreach (var served in worlds)
        {
            var barred = served.Blood.Messages.Count(message => message.Gain.Best == 0);
            isMet &= barred == 0;
            Console.WriteLine(
                $"{(barred == 0 ? "met   " : "MISSED")} {served.Region}: {barred} messages to barred donors, "
                    + $"{served.FollowUps.Count} follow-ups. {served.Blood.Totals()}"
            );
        }

        return isMet;
    }
}
