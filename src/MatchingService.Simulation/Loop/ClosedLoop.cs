using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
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
    private readonly HiddenCity city;
    private readonly PolicySpec spec;
    private readonly LoopHistory history;
    private readonly LoopPrices? prices;
    private readonly SlotCalendar allOpen;

    /// <summary>The actions that are on their way, by the day on which they are reported.</summary>
    private readonly PriorityQueue<LoopNotification, int> coming = new();

    private readonly List<Outcome> outcomes = [];

    private ClosedLoop(HiddenCity city, PolicySpec spec)
    {
        this.city = city;
        this.spec = spec;
        history = new LoopHistory(city.Donors, city.Sites);
        prices = spec.Name == PolicyName.Priced ? new LoopPrices(spec, city) : null;
        allOpen = SlotCalendar.WithoutSlots(1, [.. city.Sites.Select(_ => 1.0)]);
    }

    /// <summary>
    /// The paper's programs fix their matches for a whole period, so a new model would not reach them.
    /// </summary>
    public static bool CanPlay(PolicySpec spec) => spec.IsMyopic || spec.Name == PolicyName.Priced;

    /// <param name="trainEveryDays">Null for learning off.</param>
    /// <param name="onDay">Shown the history after each day.</param>
    public static LoopResult Play(
        HiddenCity city,
        PolicySpec spec,
        int days,
        int? trainEveryDays,
        Action<LoopHistory>? onDay = null
    )
    {
        var loop = new ClosedLoop(city, spec);
        var isLearning = trainEveryDays is not null;
        using var learner = new LoopLearner(loop.history, trainEveryDays ?? 0);
        for (var day = 0; day < days; day++)
        {
            loop.Notify(day, learner.Active, isLearning);
            if (isLearning && day + 1 < days)
            {
                learner.AfterRun(day);
            }

            loop.ReportActions(day);
            onDay?.Invoke(loop.history);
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
        var (seed, dayNumber) = (city.Options.Seed, LoopHistory.DateOf(day).DayNumber);
        var policy = prices?.Plan(day, sample => Score(sample, day, scorer)).Policy
            ?? (explores && spec.Name == PolicyName.Max ? SiteExploration.Policy(model, sites, seed, dayNumber) : null)
            ?? Planner.Myopic(spec);
        var chooser = new Chooser([new(policy)], allOpen, DailyLimit: null, seed, dayNumber);
        int[] due = [.. Enumerable.Range(0, city.Donors.Count).Where(donor => city.DaysUntilDue(donor, day) == 0)];
        var donors = Array.ConvertAll(due, donor => new DueDonor(Draws.Hash(city.Donors[donor].Id)));
        var edges = Score(due, day, scorer);
        foreach (var invitation in chooser.Play(donors, place => edges[place]).Invitations)
        {
            prices?.Add(chooser.See(donors[invitation.Donor], edges[invitation.Donor]), invitation);
            Send(due[invitation.Donor], invitation.Recipient, sites[invitation.Recipient], day);
        }
    }

    /// <summary>Each donor is scored as they will be on their next due day.</summary>
    private DonorEdges[] Score(int[] donors, int day, EdgeScorer scorer)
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

        var (recipients, weights, km) = (sites.ToArray(), new double[sites.Count], distancesKm.ToArray());
        var facts = Array.ConvertAll(donors, donor => history.DonorOn(donor, day + city.DaysUntilDue(donor, day)));
        scorer.Score(facts, [.. starts], recipients, km, weights);
        return
        [
            .. starts.Zip(starts.Skip(1), (start, end) =>
                new DonorEdges(recipients.AsMemory(start..end), weights.AsMemory(start..end), km.AsMemory(start..end))
            ),
        ];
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
