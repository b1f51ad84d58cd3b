using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Scoring.Training;

namespace MatchingService.Simulation.Hidden;

/// <summary>
/// The donors and sites of a simulated blood service, and the truth about them that no field shows. It never changes,
/// so many <see cref="BloodService"/>s can play it at once. Donors and sites are named by position.
/// </summary>
internal sealed class World
{
    private const double NewSiteLead = 1.25;

    // A donor settles on a bank more choosily than they answer one message: by these powers of appeal and nearness.
    private const double HabitOfAppeal = 4,
        HabitOfNearness = 8;

    private readonly double[] appeal,
        keenness,
        decayKm;
    private readonly int[] usual;
    private readonly (int Site, float Chance)[][] inRange;
    private readonly double scale;

    /// <exception cref="BadInputException">No donor has a bank in range.</exception>
    public World(WorldOptions options, IEnumerable<GeoPoint> homes, IReadOnlyList<HiddenSite> sites)
    {
        (Options, Sites) = (options, sites);
        Donors = [.. homes.Select((place, donor) => HiddenDonor.Draw(options, place, donor))];
        int[] all = [.. Enumerable.Range(0, Donors.Count)];
        double[] drawn = [.. Donors.Select(DrawKeenness)];
        var meanKeenness = drawn.Average();
        keenness = Array.ConvertAll(drawn, one => one / meanKeenness);
        decayKm = Array.ConvertAll(all, DrawDecay);
        appeal = DrawAppeals();
        usual = Array.ConvertAll(all, donor =>
        {
            var draws = DrawStream.UsualSite.For(options.Seed, donor);
            return DrawBank(donor, day: 0, ref draws);
        });

        var near = Array.ConvertAll(all, donor =>
            Enumerable.Range(0, sites.Count).Where(site => DistanceKm(donor, site) <= options.RadiusKm).ToArray()
        );
        var atNearest = all.Select(donor => (donor, banks: Array.FindAll(near[donor], site => sites[site].IsBankOn(0))))
            .Where(one => one.banks.Length > 0)
            .Select(one => Pull(one.donor, one.banks.MinBy(site => DistanceKm(one.donor, site))))
            .ToList();
        scale =
            atNearest.Count > 0
                ? options.BookingRate * SyntheticNotifications.MeanRate / atNearest.Average()
                : throw new BadInputException($"No donor is within {options.RadiusKm} km of a site.");
        inRange = Array.ConvertAll(all, donor =>
            Array.ConvertAll(near[donor], site => (site, (float)Chance(donor, site)))
        );
    }

    public WorldOptions Options { get; }

    public IReadOnlyList<HiddenDonor> Donors { get; }

    public IReadOnlyList<HiddenSite> Sites { get; }

    public static World Generate(WorldOptions options) =>
        new(
            options,
            options.City.Places(options.Donors, options.Seed, DrawStream.DonorPlace),
            HiddenSite.Draw(options)
        );

    public int DaysUntilDue(int donor, int day) => (Donors[donor].FirstDay - (day % Options.K) + Options.K) % Options.K;

    /// <summary>The banks within the radius that exist by that day, whatever their weekdays.</summary>
    public IEnumerable<int> OpenSites(int donor, int day) =>
        inRange[donor].Select(edge => edge.Site).Where(site => Sites[site].IsBankOn(day));

    public double DistanceKm(int donor, int site) => Donors[donor].Place.DistanceKm(Sites[site].Place);

    /// <summary>Truth. It drives both unprompted giving and answers, and its mean is 1.</summary>
    public double Keenness(int donor) => keenness[donor];

    /// <summary>Truth. A history shows it only roughly, and not at all for a donor who has none.</summary>
    public int UsualSite(int donor) => usual[donor];

    /// <summary>Truth: the chance that a message brings a booking, from a donor who is rested and free to give.</summary>
    public double Chance(int donor, int site) =>
        (float)Math.Min(0.9, scale * Pull(donor, site) * (site == usual[donor] ? Options.Loyalty : 1));

    /// <summary>Truth. The donor must have an open site.</summary>
    public int BestSite(int donor, int day) =>
        inRange[donor].Where(edge => Sites[edge.Site].IsBankOn(day)).MaxBy(edge => edge.Chance).Site;

    /// <summary>The best for one who knows everything but this donor's own dislike of distance.</summary>
    public int BestSiteAtUsualDecay(int donor, int day) =>
        OpenSites(donor, day)
            .MaxBy(site =>
                Chance(donor, site) * Math.Exp(DistanceKm(donor, site) * ((1 / decayKm[donor]) - (1 / Options.DecayKm)))
            );

    /// <summary>Truth: <see cref="Chance"/> at this site, and over the donor's open sites.</summary>
    public GainTally Gain(int donor, int site, int day)
    {
        var (chosen, sum, best, count) = (Chance(donor, site), 0.0, 0.0, 0);
        foreach (var (open, chance) in inRange[donor])
        {
            if (Sites[open].IsBankOn(day))
            {
                (sum, best, count) = (sum + chance, Math.Max(best, chance), count + 1);
            }
        }

        return new(chosen, count > 0 ? sum / count : chosen, Math.Max(best, chosen));
    }

    /// <summary>A bank that the donor picks for themselves, by its appeal and its distance.</summary>
    public int DrawBank(int donor, int day, ref Draws draws)
    {
        var weights = new double[Sites.Count];
        for (var site = 0; site < weights.Length; site++)
        {
            weights[site] = Sites[site].IsBankOn(day)
                ? Math.Pow(appeal[site], HabitOfAppeal)
                    * Math.Exp(-Math.Min(600, HabitOfNearness * DistanceKm(donor, site) / decayKm[donor]))
                : 0;
        }

        return draws.NextWeighted(weights);
    }

    private double Pull(int donor, int site) =>
        appeal[site] * keenness[donor] * Math.Exp(-DistanceKm(donor, site) / decayKm[donor]);

    // The fields act as the paper found, so the starter model is right about them.
    private double DrawKeenness(HiddenDonor donor, int index)
    {
        var draws = DrawStream.Keenness.For(Options.Seed, index);
        var shown =
            (donor.Age > 30 ? 1.22 : 1) * (donor.TenureDays < 365 ? 1.35 : 1) * (1 + (0.5 * donor.ActiveDays30d / 30));
        var west = Options.City.SouthWest.Longitude;
        var eastward = (donor.Place.Longitude - west) / (Options.City.NorthEast.Longitude - west);
        return shown * Math.Pow(Options.EastToWest, eastward) * draws.NextLogNormal(Options.KeennessSpread);
    }

    private double DrawDecay(int donor) =>
        Options.DecayKm
        * (Options.DecayVaries ? Math.Pow(2, DrawStream.Decay.For(Options.Seed, donor).NextIndex(3) - 1) : 1);

    private double[] DrawAppeals()
    {
        double[] drawn = [.. Enumerable.Range(0, Sites.Count).Select(DrawAppeal)];
        double[] banks = [.. drawn.Where((_, site) => Sites[site].IsBankOn(0))];
        return
        [
            .. Sites.Select(
                (site, at) =>
                    site.IsDrive ? banks.Average()
                    : site.OpensOn > 0 ? NewSiteLead * banks.Max()
                    : drawn[at]
            ),
        ];
    }

    private double DrawAppeal(int site)
    {
        var draws = DrawStream.RecipientTraits.For(Options.Seed, site);
        return Options.Appeal switch
        {
            AppealShape.Uniform => 1 + (7 * draws.Next()),
            AppealShape.TwoKinds => site % 5 == 0 ? 3 : 1,
            _ => draws.NextLogNormal(Options.AppealSpread),
        };
    }
}
