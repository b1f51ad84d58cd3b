using System.CommandLine;
using MatchingService.Core;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Loop;
using MatchingService.Simulation.Trials;

namespace MatchingService.Api.Commands.Simulate;

/// <summary>The flags of <c>simulate</c> that say which policies to play, and how.</summary>
internal sealed class SimulatePlay(Command command)
{
    private readonly Option<string?> policies = command.Flag(
        "--policies",
        "a,b,...",
        "Any of rand, max, randmax, nadaplp, nadapopt, adaptmatch, priced and opt. "
            + "[default: rand,max,randmax,adaptmatch,priced, with nadaplp in place of adaptmatch under flexible timing]"
    );

    private readonly Option<string?> gamma = command.Flag(
        "--gamma",
        "a,b,...",
        "Values of gamma, from 0 to 1. [default: 0,0.2,0.4,0.6,0.8,1]"
    );
    private readonly Option<string?> fairness = command.Flag(
        "--fairness",
        "proportional|floor",
        "What gamma asks of priced; both may be listed. [default: proportional]"
    );
    private readonly Option<string?> alpha = command.Flag(
        "--alpha",
        "a",
        "The scale of nadaplp: a number, 1/D or 1/(2D). [default: the largest valid]"
    );
    private readonly Option<string?> replan = command.Flag(
        "--replan",
        "never|daily",
        "Whether priced plans again each day, as in the service. [default: never]"
    );
    private readonly Option<string?> realization = command.Flag(
        "--realization",
        "each|fixed",
        "Draw availability for each trial, or once. [default: each]"
    );
    private readonly Option<string?> trials = command.Flag(
        "--trials",
        "n",
        "Periods to play under each policy. [default: 50]"
    );
    private readonly Option<string?> seed = command.Flag("--seed", "n", "Settles every random draw. [default: 1]");
    private readonly Option<string?> threads = command.Flag(
        "--threads",
        "n",
        "Changes the speed and never the figures. [default: one for each core]"
    );
    private readonly Option<string?> timeLimit = command.Flag(
        "--time-limit",
        "seconds",
        "The limit on each plan. [default: 600, and 10 for opt]"
    );

    public SimulationOptions Options(ParseResult parsed)
    {
        var defaults = new SimulationOptions();
        return new SimulationOptions
        {
            Trials = parsed.Number(trials, 1, 10_000_000) ?? defaults.Trials,
            Seed = parsed.Number(seed, ulong.MinValue, ulong.MaxValue) ?? defaults.Seed,
            Threads = parsed.Number(threads, 1, 1024) ?? defaults.Threads,
            Replan = parsed.Choice<Replan>(replan) ?? defaults.Replan,
            Realization = parsed.Choice<Realization>(realization) ?? defaults.Realization,
            TimeLimit = parsed.Number(timeLimit, 0.001, 86_400) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
    }

    /// <summary>Each policy at each γ that it takes.</summary>
    public IReadOnlyList<PolicySpec> Policies(ParseResult parsed, Timing timing, Action<string> warn)
    {
        var names = parsed.List(policies, policies.Choice<PolicyName>)
            ??
            [
                PolicyName.Rand,
                PolicyName.Max,
                PolicyName.RandMax,
                timing == Timing.Fixed ? PolicyName.AdaptMatch : PolicyName.NAdapLp,
                PolicyName.Priced,
            ];
        var gammas = parsed.List(gamma, text => gamma.Number(text, 0.0, 1)) ?? [0, 0.2, 0.4, 0.6, 0.8, 1];
        var modes = parsed.List(fairness, fairness.Choice<FairnessMode>) ?? [FairnessMode.Proportional];
        var scale = parsed.GetValue(alpha) is { } given
            ? Alpha.Parse(given) ?? throw alpha.Refuse(given, Alpha.Expected)
            : null;

        foreach (
            var (option, owner) in new[]
            {
                (alpha, PolicyName.NAdapLp),
                (fairness, PolicyName.Priced),
                (replan, PolicyName.Priced),
            }
        )
        {
            if (parsed.GetValue(option) is not null && !names.Contains(owner))
            {
                warn($"{option.Name} changes the play of {owner.ToText()} alone, which is not among the policies.");
            }
        }

        return
        [
            .. names.SelectMany(name =>
                name switch
                {
                    PolicyName.Rand or PolicyName.Max or PolicyName.Usual => [new PolicySpec(name)],
                    PolicyName.Priced => modes.SelectMany(mode =>
                        gammas.Select(value => new PolicySpec(name, value, Fairness: mode))
                    ),
                    _ => gammas.Select(value => new PolicySpec(name, value, name == PolicyName.NAdapLp ? scale : null)),
                }
            ),
        ];
    }

    /// <summary>The same for a closed loop, which has other defaults.</summary>
    public IReadOnlyList<PolicySpec> LoopPolicies(ParseResult parsed)
    {
        var names = parsed.List(policies, policies.Choice<PolicyName>) ?? [PolicyName.Max];
        var gammas = parsed.List(gamma, text => gamma.Number(text, 0.0, 1)) ?? [PolicySpec.DefaultGamma];
        List<PolicySpec> specs = [.. names.Select(name => new PolicySpec(name))];
        return specs.Find(spec => !ClosedLoop.CanPlay(spec)) is { } other
            ? throw policies.Refuse(other.Name.ToText(), "any of rand, max, usual, randmax and priced in a closed loop")
            :
            [
                .. specs.SelectMany(spec =>
                    spec.UsesGamma ? gammas.Select(value => spec with { Gamma = value }) : [spec]
                ),
            ];
    }
}
