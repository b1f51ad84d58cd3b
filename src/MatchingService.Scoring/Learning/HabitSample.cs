using MatchingService.Core.Graphs;
using MatchingService.Core.Learning;
using MatchingService.Scoring.Features;

namespace MatchingService.Scoring.Learning;

/// <param name="MayBeAsked">Whether they come due within the region's gap.</param>
/// <param name="Sites">Those in range, by position. Only a donor with a usual site needs them.</param>
internal readonly record struct SampledDonor(DonorFacts Facts, bool MayBeAsked, int[] Sites, double[] DistancesKm);

/// <summary>
/// A random sample of a region's donors on one date, from which its <see cref="RegionHabits"/> are read. So years of
/// history cost no more in a large region than in a small one.
/// </summary>
/// <param name="Share">Of the region's donors.</param>
/// <param name="Sites">Only their ids and kinds are read.</param>
internal sealed record HabitSample(
    DateOnly Date,
    IReadOnlyList<SampledDonor> Donors,
    double Share,
    IReadOnlyList<RecipientFacts> Sites
)
{
    private const int LeastSize = 5_000;
    private const int SizeForEachSite = 50;

    // A few donors' homes or donations are no history.
    private const int FewestDonors = 20;

    // Such a donor was placed at their home site, so their distance says nothing.
    private const double SamePlaceKm = 0.001;
    private const int LeastEstablishedDays = 28;

    public static int SizeFor(int sites) => Math.Max(LeastSize, SizeForEachSite * sites);

    /// <param name="k">The region's gap between notifications.</param>
    public RegionHabits Read(IEnumerable<SiteCount> counts, int k, int attributionDays)
    {
        var gave = Donors.Count(donor => donor.Facts.GaveOn is not null);
        return new()
        {
            Date = Date,
            Choices = Donors.Count(donor => IsOwnChoice(donor.Facts)) >= FewestDonors ? ReadChoices() : null,
            MeanDonationScore =
                gave < FewestDonors
                    ? null
                    : Donors.Where(donor => donor.MayBeAsked).Average(donor => (double?)donor.Facts.DonationScore()),
            UnpromptedShare = UnpromptedShare.Of(
                counts,
                Donors.Count(donor => CameAnyway(donor.Facts, k + UnpromptedShare.BookingDays)),
                Share,
                attributionDays + 1,
                k + (UnpromptedShare.BookingDays * ShareLeftAlone(k))
            ),
        };
    }

    // A site that they know only from our messages shows our choice, and feedback has already counted their answer.
    private static bool IsOwnChoice(in DonorFacts donor) =>
        donor.HasHomeSite
        || (donor.UsualSite is { } site && donor.GaveAt.AsSpan().Count(site) > donor.ActedAt.AsSpan().Count(site));

    private SiteChoices ReadChoices()
    {
        var choices = new List<SiteChoice>();
        var knownForDays = new List<(int Site, int Days)>();
        foreach (var (facts, _, sites, distancesKm) in Donors.Where(donor => IsOwnChoice(donor.Facts)))
        {
            var edge = Array.FindIndex(sites, site => Sites[site].Id == facts.UsualSite);
            if (edge >= 0 && distancesKm[edge] > SamePlaceKm)
            {
                choices.Add(new(edge, sites, distancesKm));
                var first = Array.IndexOf(facts.GaveAt ?? [], facts.UsualSite);
                knownForDays.Add((sites[edge], facts.HasHomeSite ? int.MaxValue : DaysSince(facts.GaveOn![first])));
            }
        }

        if (choices.Count < FewestDonors)
        {
            return new(new Dictionary<string, double>(), DecayPerKm: 0, MeanKm: null);
        }

        // A site that was seldom open, or opened lately, has few donors whatever its draw.
        var median = knownForDays.Select(one => one.Days).Order().ElementAt(choices.Count / 2);
        var established = knownForDays
            .Where(one => one.Days >= Math.Max(median, LeastEstablishedDays) && !Sites[one.Site].IsEvent)
            .Select(one => one.Site)
            .Distinct()
            .Order();
        return new ChoiceFit(Sites.Count, choices).Of(established.ToDictionary(site => site, site => Sites[site].Id!));
    }

    /// <summary>Whether they gave at their usual site within some days of their latest message, which got no credit.</summary>
    private bool CameAnyway(in DonorFacts donor, int days) =>
        donor is { LastNotifiedOn: { } told, GaveOn: [.., var gaveOn], GaveAt: [.., { } site] }
        && DaysSince(told) < UnpromptedShare.Days
        && !(donor.LastActionOn >= told)
        && gaveOn >= told
        && gaveOn < told.AddDays(days)
        && site == UsualSite.Of(donor.HasHomeSite ? donor.UsualSite : null, donor.GaveAt.AsSpan(..^1));

    /// <summary>The share of the donors who get no message in the week after their gap, as under a daily limit.</summary>
    private double ShareLeftAlone(int k)
    {
        int Told(int afterDays) =>
            Donors.Count(donor =>
                donor.MayBeAsked
                && donor.Facts.LastNotifiedOn is { } told
                && DaysSince(told) - afterDays is > 0 and <= UnpromptedShare.BookingDays
            );
        return Math.Min(1, Told(afterDays: k) / Math.Max(1.0, Told(afterDays: 0)));
    }

    private int DaysSince(DateOnly date) => Date.DayNumber - date.DayNumber;
}
