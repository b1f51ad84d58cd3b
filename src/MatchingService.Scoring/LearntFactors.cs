using MatchingService.Core.Learning;
using MatchingService.Scoring.Features;

namespace MatchingService.Scoring;

/// <summary>
/// What a region's history and feedback add to a model: factors on its odds for the site, the distance, the donor's
/// familiarity with the site, and their keenness.
/// </summary>
/// <remarks>
/// Nothing counts twice. The model is asked about an average site at the average distance, and its own view of
/// familiarity is divided out. Each factor is 1 for the region's average message, so the model still sets the level.
/// </remarks>
internal sealed class LearntFactors
{
    /// <summary>With fewer there is no working feed.</summary>
    public const double FewestActions = 20;

    // A donor's history counts as if everyone had also given this often.
    private const double PriorDonations = 1.5;

    // Keeps a far edge's weight above 0.
    private const double LeastOfDistance = 1e-6;

    private readonly RecipientFacts average;
    private readonly Dictionary<string, double> ofSite = [];
    private readonly double[] ofFamiliarity;
    private readonly double atMeanKm;
    private readonly double? meanDonationScore;

    private LearntFactors(
        ScoringModel model,
        IReadOnlyList<RecipientFacts> sites,
        RegionEffects effects,
        RegionHabits habits
    )
    {
        Effects = effects;
        Choices = habits.Choices;
        atMeanKm = effects.Distance.At(effects.MeanKm);
        var knowsKeenness =
            model.Features.Reads(FeatureCatalogue.DonationScore)
            || model.Features.Reads(FeatureCatalogue.Donations365d);
        meanDonationScore = knowsKeenness ? null : habits.MeanDonationScore;

        SiteRecord[] records = [.. sites.Select(site => site.Record ?? SiteRecord.Untried)];
        double[] exposure = [.. records.Select(record => 1 + record.Expected)];
        average = new RecipientFacts
        {
            Record = SiteRecord.Untried with { PriorLift = Mean(records.Select(record => record.Lift), exposure) },
            PastActionRate = sites.Average(site => site.PastActionRate),
        };

        // What the model makes of a site's own fields is the prior of its lift.
        var ofFields = Relative(Odds(model, sites, [new DonorFacts()]), exposure);
        var lifts = Relative([.. records.Zip(ofFields, (record, prior) => record.LiftGiven(prior))], exposure);
        foreach (var (at, site) in sites.Index())
        {
            ofSite[site.Id!] = lifts[at] / ofFields[at];
        }

        ofFamiliarity = FamiliarityFactors(model, sites[0]);
    }

    public RegionEffects Effects { get; }

    public SiteChoices? Choices { get; }

    /// <param name="sites">All of the region's, each with its id.</param>
    /// <returns>Null for a region with no history and too little feedback.</returns>
    public static LearntFactors? Of(
        ScoringModel model,
        IReadOnlyList<RecipientFacts> sites,
        RegionEffects effects,
        RegionHabits habits
    )
    {
        var knowsSites = effects.Actions >= FewestActions || habits.Choices is not null;
        return sites.Count > 0 && (knowsSites || habits.MeanDonationScore is not null)
            ? new(model, sites, effects, habits)
            : null;
    }

    /// <summary>The site as the model is to see it.</summary>
    public RecipientFacts AsAverage(RecipientFacts site) =>
        site with
        {
            Record = average.Record,
            PastActionRate = average.PastActionRate,
        };

    public double OfSite(string? id) => ofSite[id!];

    public double OfDistance(double km) => Math.Max(LeastOfDistance, Effects.Distance.At(km) / atMeanKm);

    public double OfFamiliarity(Familiarity familiarity) => ofFamiliarity[(int)familiarity];

    /// <summary>It is 1 under a model that reads their donations itself.</summary>
    public double OfKeenness(in DonorFacts donor) =>
        meanDonationScore is { } mean ? (PriorDonations + donor.DonationScore()) / (PriorDonations + mean) : 1;

    private static double Mean(IEnumerable<double> values, double[] weights) =>
        values.Zip(weights, (value, weight) => value * weight).Sum() / weights.Sum();

    private static double[] Relative(double[] values, double[] weights)
    {
        var mean = Mean(values, weights);
        return Array.ConvertAll(values, value => value > 0 && mean > 0 ? value / mean : 1);
    }

    // Donors who have a usual site keep their mean. Before any message, that is taken at their usual site.
    private double[] FamiliarityFactors(ScoringModel model, RecipientFacts site)
    {
        Familiarity[] known = [Familiarity.Strange, Familiarity.GaveHere, Familiarity.Usual];
        double[] sent = [.. known.Select(one => Effects.Notifications[(int)one] + (one == Familiarity.Usual ? 1 : 0))];
        DonorFacts[] donors =
        [
            new() { UsualSite = "" },
            new() { UsualSite = "", GaveAt = [site.Id] },
            new() { UsualSite = site.Id },
        ];
        var assumed = Relative(Odds(model, [site], donors), sent);
        return
        [
            1,
            .. Relative(Array.ConvertAll(known, Effects.Loyalty.Of), sent).Zip(assumed, (own, its) => own / its),
        ];
    }

    /// <summary>For each donor in turn, the model's odds at each site.</summary>
    private double[] Odds(ScoringModel model, IReadOnlyList<RecipientFacts> sites, DonorFacts[] donors)
    {
        var weights = new double[donors.Length * sites.Count];

        // The days of notice belong to the day, so every site is given the same.
        model
            .For([.. sites.Select(site => AsAverage(site) with { OpenDates = 1 })])
            .Score(
                Array.ConvertAll(donors, donor => donor with { LocalDonors = 1 }),
                [.. Enumerable.Range(0, donors.Length + 1).Select(donor => donor * sites.Count)],
                [.. weights.Select((_, edge) => edge % sites.Count)],
                Array.ConvertAll(weights, _ => Effects.MeanKm),
                weights
            );
        return Array.ConvertAll(weights, ExploringMax.Odds);
    }
}
