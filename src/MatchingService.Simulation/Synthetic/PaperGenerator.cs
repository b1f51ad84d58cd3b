using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;

namespace MatchingService.Simulation.Synthetic;

internal sealed record DonorSite(GeoPoint Place, BloodGroup? BloodType = null);

/// <param name="IsEvent">Null leaves it to the generator, which makes half of such recipients events.</param>
internal sealed record RecipientSite(string Id, GeoPoint Place, bool? IsEvent = null, BloodGroup[]? BloodTypes = null);

/// <summary>The defaults are those of the paper's appendix.</summary>
internal sealed record GeneratorOptions(
    int Days = 30,
    int K = 7,
    Timing Timing = Timing.Fixed,
    double RadiusKm = 15,
    ulong Seed = 1
)
{
    /// <summary>Null for the paper's own setting, which has no slots, limit or stock.</summary>
    public NeedOptions? Need { get; init; }
}

/// <summary>The paper's synthetic weights, availability and first days, on any places.</summary>
internal static class PaperGenerator
{
    private const int MaxEdges = 50_000_000;

    private static readonly double[] DecaysKm = [5, 10, 20];

    public static Scenario Generate(
        string name,
        IReadOnlyList<DonorSite> donors,
        IReadOnlyList<RecipientSite> recipients,
        GeneratorOptions options,
        string caveat
    )
    {
        var nominalWeights = new double[recipients.Count];
        var dates = options.Days + (options.Need?.VisitDays ?? 1) - 1;
        var probability = new double[dates * recipients.Count];
        var drawnEvents = DrawEvents(recipients, options.Seed);
        for (var recipient = 0; recipient < recipients.Count; recipient++)
        {
            var draws = DrawStream.RecipientTraits.For(options.Seed, recipient);
            nominalWeights[recipient] = 0.01 + (0.07 * draws.Next());
            var forecast =
                recipients[recipient].IsEvent ?? drawnEvents.Contains(recipient)
                    ? EventForecast(draws)
                    : Enumerable.Repeat(1.0, dates);
            foreach (var (day, p) in forecast.Take(dates).Index())
            {
                probability[(day * recipients.Count) + recipient] = p;
            }
        }

        var firstDays = new int[donors.Count];
        var decaysKm = new double[donors.Count];
        for (var donor = 0; donor < donors.Count; donor++)
        {
            var draws = DrawStream.DonorTraits.For(options.Seed, donor);
            decaysKm[donor] = DecaysKm[draws.NextIndex(DecaysKm.Length)];
            firstDays[donor] = draws.NextIndex(Math.Max(1, options.K - 1));
        }

        var graph = Connect(donors, recipients, options.RadiusKm, (donor, recipient, km) =>
            nominalWeights[recipient] * Math.Exp(-km / decaysKm[donor])
        );
        var problem = new MatchingProblem
        {
            Graph = graph,
            Days = options.Days,
            K = options.K,
            Timing = options.Timing,
            FirstDay = firstDays,
            Probability = probability,
            DailyLimit = options.Need?.DailyLimit,
            Value = options.Need?.ValuesOf(donors),
        };
        var calendar = options.Need?.CalendarOf(options.Days, probability);
        return graph.EdgeCount > 0
            ? new Scenario(name, problem, [.. recipients.Select(recipient => recipient.Id)], calendar: calendar)
            {
                Caveat = caveat,
            }
            : throw new BadInputException(
                $"{name}: no donor is within {options.RadiusKm} km of a recipient that they can give to."
            );
    }

    private static HashSet<int> DrawEvents(IReadOnlyList<RecipientSite> recipients, ulong seed)
    {
        var undecided = Enumerable
            .Range(0, recipients.Count)
            .Where(recipient => recipients[recipient].IsEvent is null)
            .ToList();
        return
        [
            .. undecided
                .OrderBy(recipient => DrawStream.RecipientKind.For(seed, recipient).Next())
                .Take(undecided.Count / 2),
        ];
    }

    // Runs of 0.1 and of 0.9 in turn, each 1 + Poisson(3) days long.
    private static IEnumerable<double> EventForecast(Draws draws)
    {
        for (var high = draws.Next() < 0.5; ; high = !high)
        {
            for (var product = 1.0; product > Math.Exp(-3); product *= draws.Next())
            {
                yield return high ? 0.9 : 0.1;
            }
        }
    }

    private static DonationGraph Connect(
        IReadOnlyList<DonorSite> donors,
        IReadOnlyList<RecipientSite> recipients,
        double radiusKm,
        Func<int, int, double, double> weigh
    )
    {
        var index = new RecipientIndex([.. recipients.Select(recipient => recipient.Place)], radiusKm);
        int[] accepted =
        [
            .. recipients.Select(recipient => BloodCompatibility.AcceptedDonors(recipient.BloodTypes ?? [])),
        ];
        var near = new int[recipients.Count];
        var distancesKm = new double[recipients.Count];
        var edgeStart = new int[donors.Count + 1];
        var edgeRecipient = new List<int>();
        var weights = new List<double>();
        var edgeDistancesKm = new List<double>();
        foreach (var (donor, site) in donors.Index())
        {
            var found = index.FindNear(site.Place, near, distancesKm);
            for (var candidate = 0; candidate < found; candidate++)
            {
                if ((accepted[near[candidate]] & BloodCompatibility.Bits(site.BloodType)) != 0)
                {
                    edgeRecipient.Add(near[candidate]);
                    edgeDistancesKm.Add(distancesKm[candidate]);
                    weights.Add(weigh(donor, near[candidate], distancesKm[candidate]));
                }
            }

            edgeStart[donor + 1] =
                weights.Count <= MaxEdges
                    ? weights.Count
                    : throw new BadInputException(
                        $"The graph has more than {MaxEdges:N0} edges; use fewer donors or a smaller radius."
                    );
        }

        return new DonationGraph(recipients.Count, edgeStart, [.. edgeRecipient], [.. weights])
        {
            EdgeDistancesKm = [.. edgeDistancesKm],
        };
    }
}
