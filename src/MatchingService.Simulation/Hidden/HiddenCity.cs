using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MathNet.Numerics.Distributions;

namespace MatchingService.Simulation.Hidden;

/// <summary>What a service may be told of a donor.</summary>
/// <param name="TenureDays">On day 0.</param>
/// <param name="FirstDay">The first day on which they are due. They are due every K days from then.</param>
internal sealed record HiddenDonor(string Id, GeoPoint Place, int Age, int ActiveDays30d, int TenureDays, int FirstDay);

/// <summary>What a service may be told of a site.</summary>
internal sealed record HiddenSite(string Id, GeoPoint Place, int OpensOn);

/// <summary>
/// A synthetic city whose sites differ in a way that no field shows. The chance of action is the site's appeal, times
/// the donor's eagerness, times a decay with distance. Donors and sites are named by position, and days count from 0.
/// </summary>
internal sealed class HiddenCity
{
    private const int LongestDelayDays = 7;
    private const double NewSiteLead = 1.25;
    private const double GreatestChance = 0.9;

    private readonly double[] appeal,
        eagerness,
        decayKm;
    private readonly int[][] inRange;
    private readonly double scale;

    private HiddenCity(HiddenCityOptions options)
    {
        Options = options;
        var donorPlaces = options.City.Places(options.Donors, options.Seed, DrawStream.DonorPlace);
        Donors = [.. donorPlaces.Select(DrawDonor)];
        eagerness = [.. Donors.Select(DrawEagerness)];
        decayKm = [.. Enumerable.Range(0, options.Donors).Select(DrawDecay)];

        var siteCount = options.Sites + (options.NewSiteDay is null ? 0 : 1);
        var sitePlaces = options.City.Places(siteCount, options.Seed, DrawStream.RecipientPlace);
        Sites =
        [
            .. sitePlaces.Select(
                (place, site) =>
                    new HiddenSite($"site-{site:00}", place, site < options.Sites ? 0 : options.NewSiteDay!.Value)
            ),
        ];
        double[] first = [.. Enumerable.Range(0, options.Sites).Select(DrawAppeal)];
        appeal = options.NewSiteDay is null ? first : [.. first, NewSiteLead * first.Max()];

        inRange = [.. Enumerable.Range(0, options.Donors).Select(SitesInRange)];
        var randRates = Enumerable
            .Range(0, options.Donors)
            .Where(donor => OpenSites(donor, day: 0).Any())
            .Select(donor => OpenSites(donor, day: 0).Average(site => RelativeChance(donor, site)))
            .ToList();
        scale =
            randRates.Count > 0
                ? options.MeanRate / randRates.Average()
                : throw new BadInputException($"No donor is within {options.RadiusKm} km of a site.");
    }

    public HiddenCityOptions Options { get; }

    public IReadOnlyList<HiddenDonor> Donors { get; }

    /// <summary>A site that opens late is the last.</summary>
    public IReadOnlyList<HiddenSite> Sites { get; }

    public static HiddenCity Generate(HiddenCityOptions options) => new(options);

    public int DaysUntilDue(int donor, int day) => (Donors[donor].FirstDay - (day % Options.K) + Options.K) % Options.K;

    /// <summary>Those within the radius.</summary>
    public IEnumerable<int> OpenSites(int donor, int day) => inRange[donor].Where(site => Sites[site].OpensOn <= day);

    public double DistanceKm(int donor, int site) => Donors[donor].Place.DistanceKm(Sites[site].Place);

    /// <summary>The true chance of action.</summary>
    public double Chance(int donor, int site) => Math.Min(GreatestChance, scale * RelativeChance(donor, site));

    /// <summary>The donor must have an open site.</summary>
    public int BestSite(int donor, int day) => OpenSites(donor, day).MaxBy(site => Chance(donor, site));

    /// <summary>The best for one who knows each site's appeal, but not this donor's own dislike of distance.</summary>
    public int BestSiteAtUsualDecay(int donor, int day) =>
        OpenSites(donor, day).MaxBy(site => appeal[site] * Math.Exp(-DistanceKm(donor, site) / Options.DecayKm));

    /// <summary>The days until a notified donor acts, from 0 to 6. Null if they never do.</summary>
    public int? ActionDelay(int donor, int site, int day) => ActionDelayAt(Chance(donor, site), donor, day);

    /// <summary>
    /// The same at any chance. The draws depend on the donor and the day alone, so policies share their luck.
    /// </summary>
    public int? ActionDelayAt(double chance, int donor, int day)
    {
        var draws = new Draws(Options.Seed ^ Draws.Hash(nameof(ActionDelay)), (ulong)donor, day);
        if (draws.Next() >= chance)
        {
            return null;
        }

        var withinLongest = 1 - Math.Exp(-LongestDelayDays / Options.DelayDays);
        return (int)(-Options.DelayDays * Math.Log(1 - (withinLongest * draws.Next())));
    }

    public GainTally Gain(int donor, int site, int day)
    {
        var chances = OpenSites(donor, day).Select(open => Chance(donor, open)).ToList();
        return new(Chance(donor, site), chances.Average(), chances.Max());
    }

    private static double LogNormalDraw(double spread, ref Draws draws) =>
        Math.Exp(spread * Normal.InvCDF(0, 1, draws.Next()));

    private double RelativeChance(int donor, int site) =>
        appeal[site] * eagerness[donor] * Math.Exp(-DistanceKm(donor, site) / decayKm[donor]);

    private int[] SitesInRange(int donor) =>
        [.. Enumerable.Range(0, Sites.Count).Where(site => DistanceKm(donor, site) <= Options.RadiusKm)];

    private HiddenDonor DrawDonor(GeoPoint place, int donor)
    {
        var draws = DrawStream.DonorTraits.For(Options.Seed, donor);
        return new(
            $"donor-{donor}",
            place,
            Age: 18 + draws.NextIndex(48),
            ActiveDays30d: draws.NextIndex(31),
            TenureDays: draws.NextIndex(2_000),
            FirstDay: draws.NextIndex(Options.K)
        );
    }

    // The fields act as the paper found, so the starter model is right about them.
    private double DrawEagerness(HiddenDonor donor, int index)
    {
        var draws = DrawStream.Eagerness.For(Options.Seed, index);
        var shown =
            (donor.Age > 30 ? 1.22 : 1) * (donor.TenureDays < 365 ? 1.35 : 1) * (1 + (0.5 * donor.ActiveDays30d / 30));
        var west = Options.City.SouthWest.Longitude;
        var eastward = (donor.Place.Longitude - west) / (Options.City.NorthEast.Longitude - west);
        return shown * Math.Pow(Options.EastToWest, eastward) * LogNormalDraw(Options.EagernessSpread, ref draws);
    }

    private double DrawDecay(int donor) =>
        Options.DecayKm
        * (Options.DecayVaries ? Math.Pow(2, DrawStream.Decay.For(Options.Seed, donor).NextIndex(3) - 1) : 1);

    private double DrawAppeal(int site)
    {
        var draws = DrawStream.RecipientTraits.For(Options.Seed, site);
        return Options.Appeal switch
        {
            AppealShape.Uniform => 1 + (7 * draws.Next()),
            AppealShape.TwoKinds => site % 5 == 0 ? 3 : 1,
            _ => LogNormalDraw(Options.AppealSpread, ref draws),
        };
    }
}
