using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Learning;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Loop;

/// <summary>
/// Plays the service's day in a hidden city: score, choose, hear of actions late, and learn. The city's true chances
/// decide who acts and how the choices are judged, and nothing else. One instance plays once.
/// </summary>
internal sealed class ClosedLoop
{
    private const int PlanSampleDonors = 4_000;

    private readonly HiddenCity city;
    private readonly PolicySpec spec;
    private readonly LoopHistory history;
    private readonly LoopPrices? prices;
    private readonly bool[] allOpen;

    /// <summary>The actions that are on their way, by the day on which they are reported.</summary>
    private readonly PriorityQueue<LoopNotification, int> coming = new();

    private readonly List<Outcome> outcomes = [];

    private ClosedLoop(HiddenCity city, PolicySpec spec)
    {
        this.city = city;
        this.spec = spec;
        history = new LoopHistory(city.Donors, city.Sites);
        prices = spec.Name == PolicyName.Priced ? new LoopPrices(spec, city.Sites.Count, city.Options.K) : null;
        allOpen = [.. city.Sites.Select(_ => true)];
    }

    /// <summary>
    /// The paper's programs fix their matches for a whole period, so a new model would not reach them.
    /// </summary>
    public static bool CanPlay(PolicySpec spec) => spec.IsMyopic || spec.Name == PolicyName.Priced;

    /// <param name="trainEveryDays">Null for learning off.</param>
    /// <param name="onDay">Called after each day.</param>
    public static LoopResult Play(HiddenCity city, PolicySpec spec, int days, int? trainEveryDays, Action? onDay = null)
    {
        var loop = new ClosedLoop(city, spec);
        var isLearning = trainEveryDays is not null;
        using var learner = new LoopLearner(loop.history, trainEveryDays ?? 0);
        for (var day = 0; day < days; day++)
        {
            loop.Notify(day, learner.Active, isLearning);
            loop.ReportActions(day);
            if (isLearning && day + 1 < days)
            {
                learner.AfterRun(day);
            }

            onDay?.Invoke();
        }

        var byWeek = loop.outcomes.ToLookup(outcome => outcome.Day / 7);
        var weeks = Enumerable.Range(0, (days + 6) / 7).Select(week => WeekOf(week, [.. byWeek[week]]));
        return new LoopResult(spec, isLearning, [.. weeks], learner.Decisions);
    }

    private static LoopWeek WeekOf(int week, List<Outcome> outcomes) =>
        new(
            week + 1,
            outcomes.Count,
            outcomes.Count(outcome => outcome.Acts),
            GainTally.Sum(outcomes.Select(outcome => outcome.Gain)),
            outcomes.Average(outcome => outcome.WentToNewBest is { } went ? (went ? 1.0 : 0) : (double?)null)
        );

    private void Notify(int day, ScoringModel model, bool explores)
    {
        var sites = history.SitesOn(day);
        var scorer = model.For(sites);
        var policy = PolicyOf(day, scorer, explores ? model : null, sites);
        int[] due = [.. Enumerable.Range(0, city.Donors.Count).Where(donor => city.IsDue(donor, day))];
        var graph = Score(due, day, scorer);
        foreach (var (index, donor) in due.Index().Where(entry => graph.Degree(entry.Index) > 0))
        {
            var edges = new DonorDay(DonorDay.Unplanned, 0, graph.Recipients(index), graph.Weights(index, 0), allOpen)
            {
                DistancesKm = Array.ConvertAll(graph.Recipients(index).ToArray(), site => city.DistanceKm(donor, site)),
            };
            var draws = new Draws(city.Options.Seed, Draws.Hash(city.Donors[donor].Id), day);
            var choice = policy.Choose(edges, ref draws);
            if (choice.IsMatch)
            {
                prices?.Add(edges, choice.Edge);
                var site = edges.Recipients[choice.Edge];
                Send(donor, site, sites[site], day);
            }
        }
    }

    /// <param name="explorer">The model whose view of the sites <c>max</c> puts to the test; null for no tries.</param>
    private Policy PolicyOf(int day, EdgeScorer scorer, ScoringModel? explorer, RecipientFacts[] sites)
    {
        if (prices is null)
        {
            var exploring =
                spec.Name == PolicyName.Max && explorer is not null
                    ? SiteExploration.Policy(explorer, sites, city.Options.Seed, day)
                    : null;
            return exploring ?? Planner.Myopic(spec);
        }

        // Donors are drawn independently, so any run of them is a sample. Each day takes the next run.
        var all = city.Donors.Count;
        var size = Math.Min(all, PlanSampleDonors);
        int[] sample = [.. Enumerable.Range(day * size % all, size).Select(donor => donor % all)];
        var k = city.Options.K;
        var daysUntilDue = Array.ConvertAll(sample, donor => (city.Donors[donor].FirstDay - (day % k) + k) % k);
        return prices.Plan(day, Score(sample, day, scorer), daysUntilDue, (double)all / size);
    }

    private DonationGraph Score(int[] donors, int day, EdgeScorer scorer)
    {
        List<int> starts = [0];
        var sites = new List<int>();
        var distancesKm = new List<double>();
        foreach (var donor in donors)
        {
            foreach (var site in city.OpenSites(donor, day))
            {
                sites.Add(site);
                distancesKm.Add(city.DistanceKm(donor, site));
            }

            starts.Add(sites.Count);
        }

        var weights = new double[sites.Count];
        scorer.Score(
            [.. donors.Select(donor => history.DonorOn(donor, day))],
            [.. starts],
            [.. sites],
            [.. distancesKm],
            weights
        );
        return new DonationGraph(city.Sites.Count, [.. starts], [.. sites], weights);
    }

    private void Send(int donor, int site, RecipientFacts facts, int day)
    {
        var notification = new LoopNotification(
            day,
            donor,
            site,
            city.DistanceKm(donor, site),
            new float[FeatureCatalogue.Count]
        );
        FeatureCatalogue.Write(history.DonorOn(donor, day), facts, notification.DistanceKm, notification.Features);
        history.Add(notification);

        var delay = city.ActionDelay(donor, site, day);
        if (delay is not null)
        {
            coming.Enqueue(notification, day + delay.Value);
        }

        var best = city.BestSite(donor, day);
        bool? wentToNewBest = city.Sites[best].OpensOn > 0 ? site == best : null;
        outcomes.Add(new Outcome(day, delay is not null, city.Gain(donor, site, day), wentToNewBest));
    }

    private void ReportActions(int day)
    {
        while (coming.TryPeek(out _, out var reportedOn) && reportedOn <= day)
        {
            history.ReportAction(coming.Dequeue(), day);
        }
    }

    /// <param name="WentToNewBest">Null unless the donor's truly best site is one that opened late.</param>
    private readonly record struct Outcome(int Day, bool Acts, GainTally Gain, bool? WentToNewBest);
}
