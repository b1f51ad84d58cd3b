using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Core.Learning;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Learning;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Loop;

/// <summary>
/// Plays the service's day in a simulated blood service: score, choose, hear of bookings, and learn. The world's truth
/// decides who books and how the choices are judged, and nothing else. One instance plays once.
/// </summary>
internal sealed class ClosedLoop
{
    private readonly World world;
    private readonly BloodService blood;
    private readonly PolicySpec spec;
    private readonly LoopHistory history;
    private readonly LoopPrices? prices;
    private readonly SlotCalendar allOpen;
    private readonly LoopNeed? need;

    private ClosedLoop(World world, PolicySpec spec, int historyDays, bool onlyNeeded)
    {
        this.world = world;
        this.spec = spec;
        blood = new BloodService(world);
        history = new LoopHistory(world.Donors, world.Sites);
        history.Import(blood.Past.Donations.Where(donation => donation.Day >= -historyDays));
        prices = spec.Name == PolicyName.Priced ? new LoopPrices(spec, blood) : null;
        allOpen = SlotCalendar.WithoutSlots(1, [.. world.Sites.Select(_ => 1.0)]);
        need = onlyNeeded ? new LoopNeed(blood, history, allOpen) : null;
    }

    /// <summary>
    /// The paper's programs fix their matches for a whole period, so a new model would not reach them.
    /// </summary>
    public static bool CanPlay(PolicySpec spec) => spec.IsMyopic || spec.Name == PolicyName.Priced;

    /// <param name="trainEveryDays">Null for learning off.</param>
    /// <param name="onDay">Shown the history after each day.</param>
    /// <param name="historyDays">How much of the log of donations is imported.</param>
    /// <param name="onlyNeeded">Plays <c>volume: needed</c>.</param>
    public static LoopResult Play(
        World world,
        PolicySpec spec,
        int days,
        int? trainEveryDays,
        Action<LoopHistory>? onDay = null,
        int historyDays = PastReport.Days,
        bool onlyNeeded = false
    )
    {
        var loop = new ClosedLoop(world, spec, historyDays, onlyNeeded);
        var isLearning = trainEveryDays is not null;
        using var learner = new LoopLearner(loop.history, trainEveryDays ?? 0);
        for (var day = 0; day < days; day++)
        {
            loop.Notify(day, learner.Active, isLearning);
            if (isLearning && day + 1 < days)
            {
                learner.AfterRun(day);
            }

            loop.history.Hear(loop.blood.EndDay());
            onDay?.Invoke(loop.history);
        }

        var byWeek = loop.blood.Messages.ToLookup(message => message.Day / 7);
        var weeks = Enumerable.Range(0, (days + 6) / 7).Select(week => loop.WeekOf(week, [.. byWeek[week]]));
        return new LoopResult(spec, isLearning, [.. weeks], learner.Decisions, loop.blood.Totals())
        {
            OnlyNeeded = onlyNeeded,
        };
    }

    private LoopWeek WeekOf(int week, List<SentMessage> sent) =>
        new(
            week + 1,
            sent.Count,
            sent.Count(message => message.Answered),
            GainTally.Sum(sent.Select(message => message.Gain)),
            sent.Select(message => (message.Site, Best: world.BestSite(message.Donor, message.Day)))
                .Where(one => world.Sites[one.Best].OpensOn > 0)
                .Average(one => (double?)(one.Site == one.Best ? 1 : 0))
        );

    private void Notify(int day, ScoringModel model, bool learns)
    {
        var counts = history.CountsOn(day);
        var habits = learns ? SampleOn(day).Read(counts, world.Options.K, LearningRules.UsualAttributionDays) : new();
        var (records, effects) = SiteResponse.Fit([.. world.Sites.Select(site => site.Id)], counts, habits);
        var sites = history.SitesOn(day, records);
        var scorer = model.For(sites, learns ? LearntFactors.Of(model, sites, effects, habits) : null);
        var (seed, dayNumber) = (world.Options.Seed, LoopHistory.DateOf(day).DayNumber);
        var pool = need?.Ask(
            free => Score(free, day, scorer),
            new(
                [spec],
                prices?.SoFarOn(day) ?? new(new double[sites.Length], new double[sites.Length], 0, 0),
                sites.Select(_ => 1.0)
            )
        );
        var plan =
            pool is null ? prices?.Plan(day, sample => Score(sample, day, scorer))
            : pool.Gate.Asked.Count > 0 ? prices?.Plan(day, pool)
            : null;
        var policy = plan?.Policy
            ?? (learns && spec.Name == PolicyName.Max ? SiteExploration.Policy(effects, sites, seed, dayNumber) : null)
            ?? Planner.Myopic(spec);
        var chooser = new Chooser([new(policy)], allOpen, DailyLimit: null, seed, dayNumber);
        int[] due = pool?.Asked(pool.Donors)
            ??
            [
                .. Enumerable
                    .Range(0, world.Donors.Count)
                    .Where(donor => world.DaysUntilDue(donor, day) == 0 && blood.MayBeInvited(donor, day)),
            ];
        var donors = Array.ConvertAll(due, donor => new DueDonor(Draws.Hash(world.Donors[donor].Id))
        {
            UsualSite = history.UsualSiteOf(donor),
        });
        var edges = pool?.Asked(pool.Edges) ?? Score(due, day, scorer);
        var invitations = chooser.Play(donors, place => edges[place]).Invitations;
        var (owed, sent) = (new Baselines(groups: 1, sites.Length), new int[sites.Length]);
        foreach (var invitation in invitations)
        {
            var seen = chooser.See(donors[invitation.Donor], edges[invitation.Donor]);
            owed.Add(seen, invitation.Candidates, group: 0, attempt: 1);
            sent[invitation.Recipient]++;
            need?.Add(due[invitation.Donor], seen, invitation);
            Send(due[invitation.Donor], invitation.Recipient, sites[invitation.Recipient], day);
        }

        prices?.Add(invitations, pool?.Shares.For(sent, allOpen) ?? owed.Rand);
    }

    // Donors are drawn independently, so the first are a sample.
    private HabitSample SampleOn(int day)
    {
        SampledDonor Sampled(int donor)
        {
            int[] sites = history.UsualSiteOf(donor) == UsualSite.None ? [] : [.. world.OpenSites(donor, day)];
            return new(
                history.DonorOn(donor, day),
                blood.MayBeInvited(donor, day + world.DaysUntilDue(donor, day)),
                sites,
                Array.ConvertAll(sites, site => world.DistanceKm(donor, site))
            );
        }

        var size = Math.Min(world.Donors.Count, HabitSample.SizeFor(world.Sites.Count));
        return new(
            LoopHistory.DateOf(day),
            [.. Enumerable.Range(0, size).Select(Sampled)],
            (double)size / world.Donors.Count,
            [.. world.Sites.Select(site => new RecipientFacts { Id = site.Id })]
        );
    }

    /// <summary>Each donor is scored as they will be on their next due day, which under <c>needed</c> is today.</summary>
    private DonorEdges[] Score(int[] donors, int day, EdgeScorer scorer)
    {
        List<int> starts = [0];
        var sites = new List<int>();
        var distancesKm = new List<double>();
        foreach (var donor in donors)
        {
            foreach (var site in world.OpenSites(donor, day))
            {
                sites.Add(site);
                distancesKm.Add(world.DistanceKm(donor, site));
            }

            starts.Add(sites.Count);
        }

        var (recipients, weights, km) = (sites.ToArray(), new double[sites.Count], distancesKm.ToArray());
        var facts = Array.ConvertAll(donors, donor =>
            history.DonorOn(donor, need is null && prices is not null ? day + prices.DaysUntilInvited(donor, day) : day)
        );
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
        var known = history.DonorOn(donor, day);
        var notification = new LoopNotification(
            day,
            donor,
            site,
            world.DistanceKm(donor, site),
            new float[FeatureCatalogue.Count]
        )
        {
            Familiarity = known.FamiliarityWith(facts.Id),
        };
        FeatureCatalogue.Write(known, facts, notification.DistanceKm, notification.Features);
        history.Add(notification);
        blood.Send(donor, site, blood.FirstOpen(site, day) ?? day);
    }
}
