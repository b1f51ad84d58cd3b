using MatchingService.Simulation.Synthetic;

namespace MatchingService.Simulation.Hidden;

/// <summary>How the sites' hidden appeal is spread.</summary>
internal enum AppealShape
{
    /// <summary>Most sites are middling, and a few are far better.</summary>
    LogNormal,

    /// <summary>Evenly from 1 to 8, as in the paper's generator.</summary>
    Uniform,

    /// <summary>One site in five is three times as good as the rest.</summary>
    TwoKinds,
}

/// <summary>The shape of a synthetic city whose true response is hidden from the service.</summary>
internal sealed record HiddenCityOptions
{
    public City City { get; init; } = City.All[1];

    public ulong Seed { get; init; } = 1;

    public int Donors { get; init; } = 20_000;

    /// <summary>Those open from the first day.</summary>
    public int Sites { get; init; } = 40;

    /// <summary>The action rate under <c>rand</c>.</summary>
    public double MeanRate { get; init; } = 0.034;

    public int K { get; init; } = 14;

    public double RadiusKm { get; init; } = 15;

    public AppealShape Appeal { get; init; }

    /// <summary>The standard deviation of the logarithm of appeal, under <see cref="AppealShape.LogNormal"/>.</summary>
    public double AppealSpread { get; init; } = 0.6;

    /// <summary>The distance over which the chance of action falls by a factor of e.</summary>
    public double DecayKm { get; init; } = 12;

    /// <summary>Whether a donor's own decay is half, once or twice that, which no field shows.</summary>
    public bool DecayVaries { get; init; }

    /// <summary>The standard deviation of the logarithm of a donor's hidden eagerness.</summary>
    public double EagernessSpread { get; init; } = 0.5;

    /// <summary>How many times as eager donors are at the east edge as at the west edge.</summary>
    public double EastToWest { get; init; } = 1;

    /// <summary>
    /// The mean of the exponential delay from a notification to its action, which is cut off at a week.
    /// </summary>
    public double DelayDays { get; init; } = 2;

    /// <summary>The day on which one more site opens, a quarter better than the best. Null for none.</summary>
    public int? NewSiteDay { get; init; }
}
