using System.CommandLine;
using MatchingService.Api.Commands.Shared;
using MatchingService.Core;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Loop;

namespace MatchingService.Api.Commands.Simulate;

/// <summary><c>matching simulate --closed-loop</c>: each policy with learning on and off, in a simulated blood service.</summary>
internal sealed class SimulateLoop(Command command)
{
    // A run keeps each notification's features, and trains on all of them.
    private const int MostNotifications = 2_000_000;

    private static readonly string[] SharedFlags =
    [
        "--city",
        "--donors",
        "--recipients",
        "--days",
        "--k",
        "--radius-km",
        "--policies",
        "--gamma",
        "--seed",
        "--threads",
        "--json",
        "--report",
    ];

    private readonly Option<bool> closedLoop = command.Flag(
        new Option<bool>("--closed-loop"),
        "Play a simulated blood service whose truth is hidden, and compare each policy with usual. "
            + "[defaults: max in jakarta, 20000 donors, 40 recipients, 84 days, K = 14]"
    );

    private readonly Option<string?> trainEvery = command.Flag(
        "--train-every",
        "days",
        "Days between trainings in a closed loop. [default: 7]"
    );

    private readonly Option<string?> newSiteWeek = command.Flag(
        "--new-site-week",
        "n",
        "The week of a closed loop in which a site opens that is better than any other."
    );

    private readonly Option<bool> needed = command.Flag(
        new Option<bool>("--needed"),
        "In a closed loop, play each policy under volume: needed. usual, which they are compared with, asks everybody."
    );

    private readonly SimulateWorld behaviour = new(command);

    private Option[] OwnFlags => [closedLoop, trainEvery, newSiteWeek, needed, .. behaviour.Flags];

    /// <summary>Also refuses the flags that belong to the other kind of simulation.</summary>
    public bool IsAsked(ParseResult parsed)
    {
        var isAsked = parsed.GetValue(closedLoop);
        var given = command.Options.Where(option =>
            parsed.GetResult(option) is { Implicit: false } && option != closedLoop
        );
        if (
            given.FirstOrDefault(option =>
                OwnFlags.Contains(option) != isAsked && !SharedFlags.Contains(option.Name)
            ) is
            { } stray
        )
        {
            throw new BadInputException($"{stray.Name} {(isAsked ? "does not go with" : "needs")} --closed-loop.");
        }

        return isAsked;
    }

    public List<LoopRun> Run(ParseResult parsed, SimulateSource source, SimulatePlay play, TextWriter error)
    {
        var options = play.Options(parsed);
        var policies = play.LoopPolicies(parsed);
        var days = source.Days(parsed) ?? 84;
        var everyDays = parsed.Number(trainEvery, 1, 365) ?? 7;
        var opensOn = 7 * (parsed.Number(newSiteWeek, 2, Math.Max(2, (days + 6) / 7)) - 1);
        var onlyNeeded = parsed.GetValue(needed);
        (PolicySpec, int?, bool)[] plays =
        [
            .. policies.SelectMany(spec =>
                new (PolicySpec, int?, bool)[] { (spec, everyDays, onlyNeeded), (spec, null, onlyNeeded) }
            ),
            (new(PolicyName.Usual), null, false),
        ];
        var runs = new List<LoopRun>();
        foreach (var shape in source.Worlds(parsed, options.Seed))
        {
            if ((long)shape.Donors * days / shape.K > MostNotifications)
            {
                throw new BadInputException(
                    $"A closed loop takes at most {MostNotifications:N0} notifications. Use fewer --donors or --days."
                );
            }

            var world = World.Generate(
                behaviour.Read(parsed, shape) with
                {
                    NewSiteDay = opensOn < days ? opensOn : null,
                }
            );
            using var progress = new ProgressBar(shape.City.Title, error);
            var results = Play(world, plays, days, options.Threads, progress);
            runs.Add(new LoopRun(world.Options, days, results[..^1], Usual: results[^1]));
        }

        return runs;
    }

    private static LoopResult[] Play(
        World world,
        (PolicySpec Spec, int? TrainEveryDays, bool OnlyNeeded)[] plays,
        int days,
        int threads,
        ProgressBar progress
    )
    {
        var results = new LoopResult[plays.Length];
        var gate = new Lock();
        var daysPlayed = 0;
        void OnDay(LoopHistory _)
        {
            lock (gate)
            {
                daysPlayed++;
                progress.Show((double)daysPlayed / (days * results.Length));
            }
        }

        Parallel.For(0, results.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, at =>
            results[at] = ClosedLoop.Play(
                world,
                plays[at].Spec,
                days,
                plays[at].TrainEveryDays,
                OnDay,
                onlyNeeded: plays[at].OnlyNeeded
            )
        );
        return results;
    }
}
