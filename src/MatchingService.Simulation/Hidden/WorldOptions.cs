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

/// <summary>An event that is open on these days alone, with so many slots on each.</summary>
internal sealed record Drive(int Slots, params int[] Days);

/// <summary>The days after a donation in which a donor cannot give, and the most donations in 365 days.</summary>
internal sealed record GivingRule(int IntervalDays, int MaxPerYear);

/// <summary>The shape of a simulated blood service. Days count from <see cref="Start"/>.</summary>
internal sealed record WorldOptions
{
    public City City { get; init; } = City.All[1];

    public ulong Seed { get; init; } = 1;

    public DateOnly Start { get; init; } = new(2026, 1, 5);

    /// <summary>Begins every id, so that several worlds can be regions of one service.</summary>
    public string IdPrefix { get; init; } = "";

    public int Donors { get; init; } = 20_000;

    /// <summary>The banks that have always been there.</summary>
    public int Sites { get; init; } = 40;

    public int K { get; init; } = 14;

    public double RadiusKm { get; init; } = 15;

    public AppealShape Appeal { get; init; }

    /// <summary>The standard deviation of the logarithm of appeal, under <see cref="AppealShape.LogNormal"/>.</summary>
    public double AppealSpread { get; init; } = 0.25;

    /// <summary>The day on which one more bank opens, a quarter better than the best. Null for none.</summary>
    public int? NewSiteDay { get; init; }

    /// <summary>Otherwise a third of the banks close on Sundays, and a third at weekends.</summary>
    public bool OpenEveryDay { get; init; }

    /// <summary>Each bank's bookings a day. Null is no limit.</summary>
    public int? Slots { get; init; }

    /// <summary>Each is one more site, of the banks' mean appeal. Only those who are invited come.</summary>
    public IReadOnlyList<Drive> Drives { get; init; } = [];

    /// <summary>Whether a full date still takes bookings, so that overfilling is seen.</summary>
    public bool Overbooks { get; init; }

    /// <summary>
    /// The mean chance that a rested donor books their nearest bank, without loyalty, over the starter model's rate.
    /// </summary>
    public double BookingRate { get; init; } = 1;

    /// <summary>How many times as well a message draws if it names the donor's usual site. 1 is no loyalty.</summary>
    public double Loyalty { get; init; } = 1.5;

    /// <summary>The distance over which the chance of booking falls by a factor of e.</summary>
    public double DecayKm { get; init; } = 12;

    /// <summary>Whether a donor's own decay is half, once or twice that, which no field shows.</summary>
    public bool DecayVaries { get; init; }

    /// <summary>The standard deviation of the logarithm of a donor's hidden keenness.</summary>
    public double KeennessSpread { get; init; } = 0.8;

    /// <summary>How many times as keen donors are at the east edge as at the west edge.</summary>
    public double EastToWest { get; init; } = 1;

    /// <summary>The mean of the exponential delay from a message to its booking, which is cut off at a week.</summary>
    public double DelayDays { get; init; } = 2;

    /// <summary>The share of the chance of booking that an unanswered message takes away. 0 is no fatigue.</summary>
    public double Fatigue { get; init; } = 0.1;

    /// <summary>The days in which half of a donor's tiredness passes.</summary>
    public double RecoveryDays { get; init; } = 60;

    /// <summary>For each message.</summary>
    public double OptOutRate { get; init; } = 0.002;

    /// <summary>How often the mean donor sets out to give unasked. Not every time ends in a donation.</summary>
    public double UnpromptedPerYear { get; init; } = 1.1;

    /// <summary>Of bookings.</summary>
    public double CancelRate { get; init; } = 0.15;

    /// <summary>Of bookings that were not cancelled.</summary>
    public double NoShowRate { get; init; } = 0.1;

    /// <summary>Of booked donors who come.</summary>
    public double DeferralRate { get; init; } = 0.03;

    public GivingRule Men { get; init; } = new(84, 4);

    public GivingRule Women { get; init; } = new(112, 3);

    /// <summary>The units that hospitals ask for, over those that donors give unprompted.</summary>
    public double Demand { get; init; } = 1.2;

    /// <summary>The demand for O− over its share of the donors. Anyone can take it, so it is the scarcest.</summary>
    public double ONegativeDemand { get; init; } = 1.12;

    /// <summary>The days of demand that are on hand on day 0.</summary>
    public double StockDays { get; init; } = 7;

    public int ShelfLifeDays { get; init; } = 35;

    /// <summary>Days from 0 to 364, which come back every 365 days. The default has one whole week.</summary>
    public IReadOnlyList<int> Holidays { get; init; } =
    [25, 66, 98, 99, 100, 101, 102, 103, 104, 150, 224, 290, 354, 355];

    /// <summary>The share of the usual visits that a holiday keeps.</summary>
    public double HolidayGiving { get; init; } = 0.4;

    public DateOnly DateOf(int day) => Start.AddDays(day);

    public int DayOf(DateOnly date) => date.DayNumber - Start.DayNumber;

    public bool IsHoliday(int day) => Holidays.Contains(((day % 365) + 365) % 365);

    /// <summary>The share of the usual visits that the day keeps.</summary>
    public double GivingOn(int day) => IsHoliday(day) ? HolidayGiving : 1;
}
