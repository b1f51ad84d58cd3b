using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Rules;

/// <summary>A region's settings, with its donation rules resolved for each product and sex.</summary>
internal sealed class RegionRules
{
    private static readonly Product[] AllProducts = Enum.GetValues<Product>();

    private readonly DonationLimits[] ofWomen;
    private readonly DonationLimits[] ofMen;
    private readonly DonationLimits[] strictest;

    /// <param name="products">What the recipients in question collect. With none it is whole blood.</param>
    public RegionRules(Region region, IEnumerable<Product> products)
    {
        Region = region;
        Products = [.. products.Distinct().DefaultIfEmpty(Product.Whole)];
        ofWomen = Array.ConvertAll(AllProducts, product => Resolve(product, Sex.Female));
        ofMen = Array.ConvertAll(AllProducts, product => Resolve(product, Sex.Male));
        strictest = [.. ofWomen.Zip(ofMen, DonationLimits.Stricter)];
        HasCaps = strictest.Any(limits => limits.MaxPerYear is not null);
    }

    public Region Region { get; }

    /// <summary>What a donor could be asked for. One who is at the cap of all of these is not due.</summary>
    public Product[] Products { get; }
    public bool HasCaps { get; }

    /// <param name="sex">Null takes the stricter interval and the stricter cap.</param>
    public DonationLimits LimitsOf(Product product, Sex? sex) =>
        sex switch
        {
            Sex.Female => ofWomen[(int)product],
            Sex.Male => ofMen[(int)product],
            _ => strictest[(int)product],
        };

    // A rule of the donor's own sex beats one for everybody, whose cap still holds where that names none.
    private DonationLimits Resolve(Product product, Sex sex)
    {
        var own = Region.DonationRules?.FirstOrDefault(rule => rule.Product == product && rule.Sex == sex);
        var general = Region.DonationRules?.FirstOrDefault(rule => rule.Product == product && rule.Sex is null);
        return new DonationLimits(
            own?.IntervalDays ?? general?.IntervalDays ?? Region.DonationIntervalDays,
            own?.MaxPerYear ?? general?.MaxPerYear
        );
    }
}

/// <param name="MaxPerYear">Null for no cap.</param>
internal readonly record struct DonationLimits(int IntervalDays, int? MaxPerYear)
{
    public static DonationLimits Stricter(DonationLimits one, DonationLimits other) =>
        new(Math.Max(one.IntervalDays, other.IntervalDays), new[] { one.MaxPerYear, other.MaxPerYear }.Min());
}
