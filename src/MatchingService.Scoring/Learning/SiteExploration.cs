using MatchingService.Core.Learning;
using MatchingService.Scoring.Features;

namespace MatchingService.Scoring.Learning;

/// <summary>
/// Sets what the sites' own feedback says beside what the model says of them, for <c>max</c> to choose by.
/// </summary>
internal static class SiteExploration
{
    // With no working feed a try would teach nothing.
    private const double FewestActions = 20;

    // Optimism does most of the trying. The draws only share out the donors for whom two sites nearly tie.
    private const double SpreadShare = 0.1;

    // A try repays most while a site is new, so its lift is then taken this many standard errors high.
    private const double OptimismWhenNew = 1.5;
    private const double NewForDays = 70;

    // Until a usual site would have had this many actions from its tries, a site gets the benefit of the doubt.
    private const double ActionsToJudge = 10;
    private const double Optimism = 0.5;

    private const double GreatestPower = 2;

    // How far a model's slope in distance is expected to be off, in log odds.
    private const double SlopeSpreadPerKm = 0.06;

    private static readonly double[] ProbeDistancesKm = [1, 3, 5, 8, 12];

    /// <returns>Null while the region has too little feedback.</returns>
    public static ExploringMax? Policy(ScoringModel model, IReadOnlyList<RecipientFacts> sites, ulong seed, int day)
    {
        if (sites.Sum(site => site.Record?.Actions) < FewestActions)
        {
            return null;
        }

        // The model's view of a site without its record is the prior. Its view with the record is in the weights.
        var records = sites.Select(site => site.Record ?? SiteRecord.Untried).ToList();
        var untried = RelativeOdds(
            model,
            [.. sites.Select(site => site with { Record = SiteRecord.Untried, PastActionRate = null })]
        );
        var assumed = RelativeOdds(model, sites);
        var knowsLifts = model.Features.Names.Contains(FeatureCatalogue.Names[FeatureCatalogue.RecipientLift]);
        var power = knowsLifts ? PowerOfLift(records, untried, assumed) : 1;
        return new(
            [
                .. records.Select(
                    (record, site) => Belief(record, sites[site].IsEvent, untried[site], assumed[site], power)
                ),
            ],
            seed,
            day,
            knowsLifts ? 0 : SlopeMissed(model, sites[0], records[0].Bands ?? [])
        );
    }

    private static SiteBelief Belief(SiteRecord record, bool isEvent, double prior, double assumed, double power)
    {
        var (actions, expected, priorActions) = record;
        var lift = (priorActions + actions) / ((priorActions / prior) + expected);

        // However alike the other sites have proved, this one may differ.
        var error = 1 / Math.Sqrt(Math.Min(priorActions, SiteRecord.UsualPriorActions) + actions);
        var doubt = Math.Max(0, 1 - (expected / ActionsToJudge));

        // An event is over before its tries could repay.
        var newness = isEvent ? 0 : 1 - Math.Pow(record.TriedDays / NewForDays, 2);
        var optimism = Math.Max(Optimism * doubt, OptimismWhenNew * newness);
        return new(Math.Pow(lift * Math.Exp(optimism * error), power) / assumed, power * SpreadShare * error);
    }

    // Where many donors act, a model stretches every effect on the odds. A drawn lift must be stretched as much, or
    // distance would count for too much beside it.
    private static double PowerOfLift(List<SiteRecord> records, double[] untried, double[] assumed)
    {
        var points = records.Select(
            (record, site) => new Point(Math.Log(record.Lift), Math.Log(assumed[site] / untried[site]), record.Actions)
        );
        return Math.Clamp(Slope([.. points], priorPrecision: 1e-9), 1, GreatestPower);
    }

    // A model that was not trained here may be wrong about distance too, and feedback shows that weeks before a training can.
    private static double SlopeMissed(ScoringModel model, RecipientFacts site, IReadOnlyList<BandRecord> bands)
    {
        var odds = OddsAt(model, [site], [.. bands.Select(band => band.DistanceKm)]);
        var points = bands.Zip(odds, (band, assumed) =>
            new Point(band.DistanceKm, Math.Log(band.Effect / assumed), band.Actions)
        );
        return Slope([.. points], 1 / (SlopeSpreadPerKm * SlopeSpreadPerKm));
    }

    /// <summary>By weighted least squares, under a normal prior around 0.</summary>
    private static double Slope(List<Point> points, double priorPrecision)
    {
        points.RemoveAll(point => !(point.Weight > 0 && double.IsFinite(point.Y)));
        var mean = points.Sum(point => point.Weight * point.X) / points.Sum(point => point.Weight);
        return points.Sum(point => point.Weight * (point.X - mean) * point.Y)
            / (priorPrecision + points.Sum(point => point.Weight * Math.Pow(point.X - mean, 2)));
    }

    // Each site's mean odds at the same distances, over the mean of all. It is 1 where there are none.
    private static double[] RelativeOdds(ScoringModel model, IReadOnlyList<RecipientFacts> sites)
    {
        double[] means =
        [
            .. OddsAt(model, sites, ProbeDistancesKm).Chunk(ProbeDistancesKm.Length).Select(ofSite => ofSite.Average()),
        ];
        var overall = means.Where(mean => mean > 0).DefaultIfEmpty(1).Average();
        return Array.ConvertAll(means, mean => mean > 0 ? mean / overall : 1);
    }

    /// <summary>For one donor of whom nothing is known, site after site.</summary>
    private static double[] OddsAt(ScoringModel model, IReadOnlyList<RecipientFacts> sites, double[] distancesKm)
    {
        int[] recipients = [.. Enumerable.Range(0, sites.Count).SelectMany(site => distancesKm.Select(_ => site))];
        var weights = new double[recipients.Length];

        // The days of notice belong to the day, so every site is given the same.
        var scorer = model.For([.. sites.Select(site => site with { OpenDates = 1 })]);
        scorer.Score(
            [new DonorFacts { LocalDonors = 1 }],
            [0, recipients.Length],
            recipients,
            [.. sites.SelectMany(_ => distancesKm)],
            weights
        );
        return Array.ConvertAll(weights, ExploringMax.Odds);
    }

    private readonly record struct Point(double X, double Y, double Weight);
}
