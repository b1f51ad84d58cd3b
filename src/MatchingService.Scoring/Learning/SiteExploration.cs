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

    // The full posterior tries more than a horizon of months repays.
    private const double SpreadShare = 0.6;

    // Until a usual site would have had this many actions from its tries, a site gets the benefit of the doubt.
    private const double ActionsToJudge = 10;
    private const double Optimism = 0.5;

    private static readonly double[] ProbeDistancesKm = [1, 3, 5, 8, 12];

    /// <returns>Null while the region has too little feedback.</returns>
    public static ExploringMax? Policy(ScoringModel model, IReadOnlyList<RecipientFacts> sites, ulong seed, int day)
    {
        if (sites.Sum(site => site.Record?.Actions) < FewestActions)
        {
            return null;
        }

        // The model's view of a site without its record is the prior. Its view with the record is in the weights.
        var untried = RelativeWeights(
            model,
            [.. sites.Select(site => site with { Record = SiteRecord.Untried, PastActionRate = null })]
        );
        var assumed = RelativeWeights(model, sites);
        return new(
            [
                .. Enumerable
                    .Range(0, sites.Count)
                    .Select(site => Belief(sites[site].Record ?? SiteRecord.Untried, untried[site], assumed[site])),
            ],
            seed,
            day
        );
    }

    private static SiteBelief Belief(SiteRecord record, double prior, double assumed)
    {
        var (actions, expected, priorActions) = record;
        var lift = (priorActions + actions) / ((priorActions / prior) + expected);

        // However alike the other sites have proved, this one may differ.
        var error = 1 / Math.Sqrt(Math.Min(priorActions, SiteRecord.UsualPriorActions) + actions);
        var doubt = Math.Max(0, 1 - (expected / ActionsToJudge));
        return new(lift * Math.Exp(Optimism * doubt * error) / assumed, SpreadShare * error);
    }

    // Each site's mean weight for one donor at the same distances, over the mean of all. It is 1 where there is none.
    private static double[] RelativeWeights(ScoringModel model, IReadOnlyList<RecipientFacts> sites)
    {
        int[] recipients = [.. Enumerable.Range(0, sites.Count).SelectMany(site => ProbeDistancesKm.Select(_ => site))];
        double[] distancesKm = [.. sites.SelectMany(_ => ProbeDistancesKm)];
        var weights = new double[recipients.Length];

        // The days of notice belong to the day, so every site is given the same.
        var scorer = model.For([.. sites.Select(site => site with { OpenDates = 1 })]);
        scorer.Score([new DonorFacts { LocalDonors = 1 }], [0, recipients.Length], recipients, distancesKm, weights);

        double[] means = [.. weights.Chunk(ProbeDistancesKm.Length).Select(ofSite => ofSite.Average())];
        var overall = means.Where(mean => mean > 0).DefaultIfEmpty(1).Average();
        return Array.ConvertAll(means, mean => mean > 0 ? mean / overall : 1);
    }
}
