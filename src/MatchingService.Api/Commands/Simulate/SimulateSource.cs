using System.CommandLine;
using MatchingService.Core;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Scenarios;
using MatchingService.Simulation.Synthetic;

namespace MatchingService.Api.Commands.Simulate;

/// <summary>The flags of <c>simulate</c> that say what to play on.</summary>
internal sealed class SimulateSource(Command command)
{
    private static readonly string CityNames = $"{string.Join(", ", City.All.Select(city => city.Name))} or all";

    private readonly Option<string?> scenario = command.Flag("--scenario", "file", "A scenario in JSON.");
    private readonly Option<string?> city = command.Flag(
        "--city",
        "name",
        $"A synthetic city of the paper: {CityNames}."
    );
    private readonly Option<string?> donorFile = command.Flag(
        "--donor-file",
        "file",
        "Your donors' places: a table with latitude and longitude."
    );
    private readonly Option<string?> recipientFile = command.Flag(
        "--recipient-file",
        "file",
        "Your recipients' places, in the same form."
    );
    private readonly Option<string?> donors = command.Flag("--donors", "n", "Donors in a city. [default: 500]");
    private readonly Option<string?> recipients = command.Flag(
        "--recipients",
        "n",
        "Recipients in a city. [default: 10]"
    );
    private readonly Option<string?> days = command.Flag(
        "--days",
        "n",
        "Days in the period, for a city or files. [default: 30]"
    );
    private readonly Option<string?> k = command.Flag(
        "--k",
        "n",
        "Least days between a donor's notifications, for a city or files. [default: 7]"
    );
    private readonly Option<string?> timing = command.Flag(
        "--timing",
        "fixed|flexible",
        "When donors may be notified, for a city or files. [default: fixed]"
    );
    private readonly Option<string?> radius = command.Flag(
        "--radius-km",
        "km",
        "The longest edge, for a city or files. [default: 15]"
    );

    private readonly SimulateNeed need = new(command);

    public IEnumerable<string> Files(ParseResult parsed) =>
        new[] { scenario, donorFile, recipientFile }.Select(parsed.GetValue).OfType<string>();

    public IReadOnlyList<Scenario> Read(ParseResult parsed, ulong seed, Action<string> warn)
    {
        switch
            (
                parsed.GetValue(scenario),
                parsed.GetValue(city),
                parsed.GetValue(donorFile),
                parsed.GetValue(recipientFile)
            )

        {
            case ({ Length: > 0 } path, null, null, null):
                RefuseAny(
                    parsed,
                    "--scenario, whose file settles it",
                    [donors, recipients, days, k, timing, radius, .. need.Flags]
                );
                return [ScenarioFile.Read(path)];
            case (null, { } name, null, null):
                var cities = Cities(name);
                var donorCount = parsed.Number(donors, 1, 1_000_000) ?? 500;
                var recipientCount = parsed.Number(recipients, 1, 10_000) ?? 10;
                return
                [
                    .. cities.Select(chosen => chosen.Generate(donorCount, recipientCount, Generator(parsed, seed))),
                ];
            case (null, null, { Length: > 0 } donorPath, { Length: > 0 } recipientPath):
                RefuseAny(parsed, "--donor-file and --recipient-file, which settle it", donors, recipients);
                return [SiteFiles.Read(donorPath, recipientPath, Generator(parsed, seed), warn)];
            default:
                throw new BadInputException(
                    "Give exactly one of --scenario FILE, --city NAME, or --donor-file FILE with --recipient-file FILE."
                );
        }
    }

    public int? Days(ParseResult parsed) => parsed.Number(days, 1, ScenarioFile.MaxDays);

    public IEnumerable<WorldOptions> Worlds(ParseResult parsed, ulong seed)
    {
        var usual = new WorldOptions();
        var shape = usual with
        {
            Seed = seed,
            Donors = parsed.Number(donors, 1, 200_000) ?? usual.Donors,
            Sites = parsed.Number(recipients, 2, 200) ?? usual.Sites,
            K = parsed.Number(k, 1, ScenarioFile.MaxDays) ?? usual.K,
            RadiusKm = parsed.Number(radius, 0.01, 20_000) ?? usual.RadiusKm,
        };
        return parsed.GetValue(city) is { } name
            ? Cities(name).Select(chosen => shape with { City = chosen })
            : [shape];
    }

    private static void RefuseAny(ParseResult parsed, string source, params Option<string?>[] options)
    {
        if (Array.Find(options, option => parsed.GetValue(option) is not null) is { } given)
        {
            throw new BadInputException($"{given.Name} does not go with {source}.");
        }
    }

    private IReadOnlyList<City> Cities(string name) =>
        name.Equals("all", StringComparison.OrdinalIgnoreCase)
            ? City.All
            : [City.Find(name) ?? throw city.Refuse(name, CityNames)];

    private GeneratorOptions Generator(ParseResult parsed, ulong seed)
    {
        var paper = new GeneratorOptions();
        return new GeneratorOptions(
            Days(parsed) ?? paper.Days,
            parsed.Number(k, 1, ScenarioFile.MaxDays) ?? paper.K,
            parsed.Choice<Timing>(timing) ?? paper.Timing,
            parsed.Number(radius, 0.01, 20_000) ?? paper.RadiusKm,
            seed
        )
        {
            Need = need.Read(parsed),
        };
    }
}
