namespace MatchingService.Core.Learning;

/// <summary>
/// How a region's donors answer messages. Actions are taken as Poisson with the mean
/// notifications × lift(site) × effect(distance) × effect(familiarity) × effect(age).
/// </summary>
/// <remarks>
/// The other effects keep a site from looking worse for drawing strangers from afar. The effect of age is free, so
/// sites are compared only on notifications of the same days. Actions that are still to come, a holiday or a broken
/// feed then give less evidence, and no false evidence.
/// </remarks>
internal sealed class SiteResponse
{
    private const double HalfLifeDays = 112;
    private const double UsualKm = 5;
    private const int Rounds = 25;
    private const int Familiarities = (int)Familiarity.Usual + 1;

    private readonly SiteCount[] counts;
    private readonly Factor age,
        familiarity,
        band,
        site;
    private readonly double priorDecayPerKm;
    private double[] expected;
    private SitePrior prior;
    private DistanceEffect distance;
    private Loyalty loyalty = Loyalty.Prior;

    private SiteResponse(IReadOnlyList<string> sites, SiteCount[] counts, SiteChoices? choices)
    {
        this.counts = counts;
        age = new(counts, SiteCount.WindowDays + 1, count => count.AgeDays);
        familiarity = new(counts, Familiarities, count => (int)count.Familiarity);
        band = new(counts, SiteCount.Bands, count => count.Band);
        site = new(counts, sites.Count, count => count.Site);
        expected = new double[sites.Count];
        prior = SitePrior.Of(choices?.LogLiftsOf(sites) ?? new double?[sites.Count]);
        priorDecayPerKm = choices?.DecayOfAnswers() ?? DistanceEffect.UsualDecayPerKm;
        distance = DistanceEffect.Steady(priorDecayPerKm);
    }

    /// <param name="sites">Their ids.</param>
    /// <param name="counts">Of one region.</param>
    public static ResponseFit Fit(
        IReadOnlyList<string> sites,
        IEnumerable<SiteCount> counts,
        RegionHabits? habits = null
    )
    {
        SiteCount[] faded = [.. counts.Where(count => count.Notifications > 0).Select(Fade)];
        var response = new SiteResponse(
            sites,
            UnpromptedShare.Remove(faded, habits?.UnpromptedShare ?? 0),
            habits?.Choices
        );
        var actions = faded.Sum(count => count.Actions);
        for (var round = 1; actions > 0 && round <= Rounds; round++)
        {
            response.FitDays();
            response.FitFamiliarity();
            response.FitDistance();
            response.FitSites(refitsPrior: round % 5 == 0);
        }

        var triedDays = new int[sites.Count];
        var (notifications, km) = (new double[Familiarities], 0.0);
        foreach (var count in faded)
        {
            var isJudged = response.age.Actions[count.AgeDays] > 0;
            triedDays[count.Site] = Math.Max(triedDays[count.Site], isJudged ? count.AgeDays : 0);
            notifications[(int)count.Familiarity] += count.Notifications;
            km += count.Notifications * SiteCount.MiddleOf(count.Band);
        }

        var meanKm = faded.Length > 0 ? km / notifications.Sum() : habits?.Choices?.MeanKm ?? UsualKm;
        return new(
            [.. triedDays.Select((days, site) => response.RecordOf(site) with { TriedDays = days })],
            new(response.distance, response.loyalty, actions, meanKm, notifications)
        );
    }

    private static SiteCount Fade(SiteCount count)
    {
        var share = Math.Pow(0.5, count.AgeDays / HalfLifeDays);
        return count with { Notifications = share * count.Notifications, Actions = share * count.Actions };
    }

    private SiteRecord RecordOf(int at) => prior.RecordOf(at, site.Actions[at], expected[at]);

    // Iterative proportional fitting: each effect in turn is set to its actions over what the others expect.
    private double[] Exposure(Factor of)
    {
        Array.Fill(of.Effects, 1);
        var totals = new double[of.Effects.Length];
        for (var at = 0; at < counts.Length; at++)
        {
            totals[of.Keys[at]] += counts[at].Notifications * age[at] * familiarity[at] * band[at] * site[at];
        }

        return totals;
    }

    private void FitDays() =>
        age.Effects = [.. age.Actions.Zip(Exposure(age), (acted, exposure) => acted > 0 ? acted / exposure : 0)];

    private void FitFamiliarity()
    {
        const int Usual = (int)Familiarity.Usual,
            Strange = (int)Familiarity.Strange;
        var (actions, exposure) = (familiarity.Actions, Exposure(familiarity));
        loyalty = loyalty.Refit(actions, exposure);
        var effects = familiarity.Effects = [.. actions.Zip(exposure, (acted, all) => (1 + acted) / (1 + all))];
        effects[Strange] =
            (1 + actions[Usual] + actions[Strange]) / (1 + (loyalty.Factor * exposure[Usual]) + exposure[Strange]);
        effects[Usual] = loyalty.Factor * effects[Strange];
    }

    private void FitDistance()
    {
        var exposure = Exposure(band);
        distance = distance.Refit(band.Actions, exposure, priorDecayPerKm);
        var scale = band.Actions.Sum() / exposure.Select((all, at) => all * distance.OfBand(at)).Sum();
        band.Effects = [.. exposure.Select((_, at) => scale * distance.OfBand(at))];
    }

    private void FitSites(bool refitsPrior)
    {
        expected = Exposure(site);
        prior = refitsPrior ? prior.Refit(site.Actions, expected) : prior;

        // The counts fix only products of effects. Holding the lifts to their priors on average settles the scale.
        SiteRecord[] records = [.. expected.Select((_, at) => RecordOf(at))];
        var scale = records
            .Where(record => record.Expected > 0)
            .Average(record => record.Lift / (record.PriorLift ?? 1));
        site.Effects = Array.ConvertAll(records, record => record.Lift / scale);
    }

    /// <summary>One way to group the counts, with each group's actions and effect.</summary>
    private sealed class Factor
    {
        public Factor(SiteCount[] counts, int groups, Converter<SiteCount, int> key)
        {
            Keys = Array.ConvertAll(counts, key);
            Effects = [.. Enumerable.Repeat(1.0, groups)];
            var totals = new double[groups];
            foreach (var count in counts)
            {
                totals[key(count)] += count.Actions;
            }

            Actions = Array.ConvertAll(totals, total => Math.Max(0, total));
        }

        public int[] Keys { get; }

        public double[] Actions { get; }

        public double[] Effects { get; set; }

        public double this[int count] => Effects[Keys[count]];
    }
}
