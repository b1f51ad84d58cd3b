using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Fairness;

/// <summary>
/// What <c>randmax</c> or <c>usual</c> can expect under slots and a daily limit, on a whole graph or a sample. Each donor is divided
/// among their recipients, and the part that finds one full goes to the others. Uncertain openings are averaged over
/// seeded draws.
/// </summary>
internal sealed class CappedRandMax
{
    private const int DrawsOfOpenings = 16;
    private const double NegligibleShare = 1e-6;

    private readonly MatchingProblem problem;
    private readonly double gamma;

    /// <summary>The policy whose priorities order the donors; null for a random order.</summary>
    private readonly Policy? ordering;
    private readonly double[] weights;
    private double value;

    private CappedRandMax(MatchingProblem problem, double gamma, Policy? ordering)
    {
        this.problem = problem;
        this.gamma = gamma;
        this.ordering = ordering;
        weights = new double[problem.Graph.RecipientCount];
    }

    /// <summary><c>randmax</c> takes donors in a random order. At γ = 1 it is <c>rand</c>.</summary>
    public static ExpectedOutcome Of(MatchingProblem problem, double gamma) =>
        new CappedRandMax(problem, gamma, ordering: null).Average();

    /// <summary><c>max</c> takes the donors of greatest weight first.</summary>
    public static ExpectedOutcome OfMax(MatchingProblem problem) =>
        new CappedRandMax(problem, gamma: 0, new Max()).Average();

    /// <summary>The problem's graph must have distances.</summary>
    public static ExpectedOutcome OfUsual(MatchingProblem problem) =>
        new CappedRandMax(problem, gamma: 0, new Usual()).Average();

    private ExpectedOutcome Average()
    {
        var calendar = problem.Calendar ?? SlotCalendar.WithoutSlots(problem.Days, problem.Probability);
        var plays = Array.TrueForAll(calendar.Chance, chance => chance is 0 or 1) ? 1 : DrawsOfOpenings;
        for (var play = 0; play < plays; play++)
        {
            // Each date is open in the share of the plays that is nearest to its chance.
            bool IsOpen(double chance, int at) =>
                (new Draws(seed: 0, (ulong)at, day: 0).Next() + ((double)play / plays)) % 1 < chance;
            Play(
                calendar with
                {
                    Chance = [.. calendar.Chance.Select((chance, at) => IsOpen(chance, at) ? 1.0 : 0)],
                },
                play
            );
        }

        return new ExpectedOutcome(Array.ConvertAll(weights, weight => weight / plays), value / plays);
    }

    private void Play(SlotCalendar calendar, int play)
    {
        var donors = problem.Graph.DonorCount;

        // A ring of days for each donor: how many of the real donors come free on each.
        var ring = problem.LongestGap;
        var comingFree = new double[donors * ring];
        var free = new double[donors];
        for (var day = 0; day < problem.Days; day++)
        {
            var book = new SlotBook(calendar);
            var limit = problem.DailyLimit ?? double.PositiveInfinity;
            foreach (var donor in DueInOrder(day, book, play))
            {
                ref var coming = ref comingFree[(donor * ring) + (day % ring)];
                free[donor] += day == problem.FirstDay[donor] ? problem.Multiplicity?[donor] ?? 1 : coming;
                coming = 0;
                var notified = problem.CadenceOf(donor).IsOff(day)
                    ? 0
                    : Offer(donor, day, book, Math.Min(free[donor], limit));
                comingFree[(donor * ring) + ((day + problem.GapOf(donor)) % ring)] += notified;
                free[donor] -= notified;
                limit -= notified;
            }

            calendar = calendar.After(book);
        }
    }

    /// <summary>Under priorities, a donor whose best recipient has filled is ranked again by their next.</summary>
    private IEnumerable<int> DueInOrder(int day, SlotBook book, int play)
    {
        double Place(int donor) =>
            -(ordering?.Priority(Edges(donor, day, book)) ?? new Draws((ulong)play, (ulong)donor, day).Next());
        var due = Enumerable
            .Range(0, problem.Graph.DonorCount)
            .Where(donor =>
                day >= problem.FirstDay[donor] && (day - problem.FirstDay[donor]) % problem.StepOf(donor) == 0
            );
        var queue = new PriorityQueue<int, double>(due.Select(donor => (donor, Place(donor))));
        while (queue.TryDequeue(out var donor, out var place))
        {
            if (ordering is not null && Place(donor) is var now && now > place)
            {
                queue.Enqueue(donor, now);
                continue;
            }

            yield return donor;
        }
    }

    private DonorDay Edges(int donor, int day, SlotBook book) =>
        new(donor, day, problem.Graph.Recipients(donor), problem.Graph.Weights(donor, day), book.HasRoom)
        {
            DistancesKm = problem.Graph.EdgesOf(donor, day).DistancesKm.Span,
            UsualSite = problem.UsualSites?[donor] ?? UsualSite.None,
        };

    /// <returns>How many of the donors asked are notified.</returns>
    private double Offer(int donor, int day, SlotBook book, double asked)
    {
        var edges = Edges(donor, day, book);
        var left = asked;
        while (left > NegligibleShare && edges.CountOpen() is > 0 and var open)
        {
            var (best, ties) = edges.BestOpen();
            int? only = ordering is Usual ? Usual.EdgeOf(edges) : null;
            var turnedAway = 0.0;
            for (var edge = 0; edge < edges.Degree; edge++)
            {
                var weight = edges.Weights[edge];
                var ofRandMax = (gamma / open) + (weight == best ? (1 - gamma) / ties : 0);
                var part = left * (only is null ? ofRandMax : (edge == only ? 1 : 0));
                if (edges.IsOpen(edge) && part * weight > 0)
                {
                    var taken = book.TakeExpected(edges.Recipients[edge], VisitDates.All, part * weight);
                    weights[edges.Recipients[edge]] += taken;
                    value += taken * (problem.Value?[donor].At(edges.Recipients[edge]) ?? 1);
                    turnedAway += part - (taken / weight);
                }
            }

            left = turnedAway;
        }

        return asked - left;
    }
}

/// <param name="Weights">Y_v.</param>
/// <param name="Value">Σ a_u × weight.</param>
internal sealed record ExpectedOutcome(double[] Weights, double Value);
