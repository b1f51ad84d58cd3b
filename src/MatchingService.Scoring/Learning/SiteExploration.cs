using MatchingService.Core.Learning;
using MatchingService.Scoring.Features;

namespace MatchingService.Scoring.Learning;

/// <summary>Has <c>max</c> try what is still in doubt: little-known sites, and other sites than a donor's usual one.</summary>
internal static class SiteExploration
{
    // Optimism does most of the trying. The draws only share out the donors for whom two sites nearly tie.
    private const double SpreadShare = 0.1;

    // A try repays most while a site is new, so its lift is then taken this many standard errors high.
    private const double OptimismWhenNew = 1.5;
    private const double NewForDays = 70;

    // Until an average site would have had this many actions from its tries, a site gets the benefit of the doubt.
    private const double ActionsToJudge = 10;
    private const double Optimism = 0.5;

    // Loyalty is taken this many standard errors low. That moves only donors who have another site nearly as good.
    private const double DoubtOfLoyalty = 0.5;

    /// <returns>Null while the region has too little feedback, since a try would then teach nothing.</returns>
    public static ExploringMax? Policy(RegionEffects effects, IReadOnlyList<RecipientFacts> sites, ulong seed, int day)
    {
        var loyalty = effects.Loyalty;
        var ofUsual = Math.Max(Math.Exp(-DoubtOfLoyalty * loyalty.Error), 1 / loyalty.Of(Familiarity.Usual));
        return effects.Actions < LearntFactors.FewestActions
            ? null
            : new([.. sites.Select(Belief)], seed, day, ofUsual);
    }

    private static SiteBelief Belief(RecipientFacts site)
    {
        var record = site.Record ?? SiteRecord.Untried;
        var isInHistory = record.PriorLift is not null;

        // However alike the other sites have proved, one that no history knows may differ.
        var priorActions = isInHistory
            ? record.PriorActions
            : Math.Min(record.PriorActions, SiteRecord.UsualPriorActions);
        var error = 1 / Math.Sqrt(priorActions + record.Actions);
        var doubt = Math.Max(0, 1 - (record.Expected / ActionsToJudge));

        // An event is over before its tries could repay, and a site's own donors try it at no cost.
        var newness = site.IsEvent || isInHistory ? 0 : 1 - Math.Pow(record.TriedDays / NewForDays, 2);
        var optimism = Math.Max(Optimism * doubt, OptimismWhenNew * newness);
        return new(Math.Exp(optimism * error), SpreadShare * error);
    }
}
