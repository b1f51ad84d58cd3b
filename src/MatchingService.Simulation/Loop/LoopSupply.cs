using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Need;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Loop;

/// <summary>
/// The stock, flows and invitations of a closed loop, as the service would hold them. The loop stores no bookings, so
/// what is on its way is reckoned from its invitations, as in a region that reports only visits.
/// </summary>
internal sealed class LoopSupply(BloodService blood)
{
    /// <summary>The days from an invitation in which its visit has usually come.</summary>
    private const int SettledDays = 9;

    /// <summary>The share of the outstanding visits that each day leaves.</summary>
    private const double StillToCome = 0.7;

    private const int LearningDays = 42;
    private const double PriorDonations = 10;

    private static readonly NeedTerms Terms = new(
        StockValue.DefaultTargetDays,
        NoticeDays: 0,
        [.. Enumerable.Range(1, SettledDays).Select(days => 1 - Math.Pow(StillToCome, days)), 1],
        HearsBookings: false
    );

    private readonly WorldOptions options = blood.World.Options;
    private readonly Dictionary<(int Day, BloodGroup Group), double> weights = [];
    private readonly Dictionary<int, (int Day, int Site)> latest = [];
    private readonly Dictionary<int, int> donations = [];

    public void Add(int donor, int site, double weight)
    {
        var key = (blood.Today, blood.World.Donors[donor].Group);
        weights[key] = weights.GetValueOrDefault(key) + weight;
        latest[donor] = (blood.Today, site);
    }

    /// <summary>This morning's needs, and the donations that a unit of weight has lately brought.</summary>
    public (List<StockNeed> Stocks, double Yield) Read()
    {
        foreach (var (donor, site, day) in blood.Reports is [.., var yesterday] ? yesterday.Donations : [])
        {
            if (latest.Remove(donor, out var sent) && sent.Site == site && day - sent.Day <= SettledDays)
            {
                donations[sent.Day] = donations.GetValueOrDefault(sent.Day) + 1;
            }
        }

        bool Teaches(int day) => blood.Today - day is > SettledDays and <= LearningDays;
        var yield =
            (PriorDonations + donations.Where(own => Teaches(own.Key)).Sum(own => own.Value))
            / (PriorDonations + weights.Where(own => Teaches(own.Key.Day)).Sum(own => own.Value));
        List<SentInvitations> invitations =
        [
            .. from own in weights
            let date = options.DateOf(own.Key.Day)
            select new SentInvitations(date, date, (StockGroup)own.Key.Group, yield * own.Value),
        ];
        return (StockNeeds.Of(Supply(), invitations, Terms), yield);
    }

    private ProductSupply Supply()
    {
        var today = options.DateOf(blood.Today);
        var holidays = Enumerable
            .Range(-PastReport.Days, PastReport.Days + blood.Today + FlowHistory.AheadDays)
            .Where(options.IsHoliday)
            .ToDictionary(options.DateOf, _ => (string?)null);
        var flows = blood.Past.Flows.Concat(blood.Reports.SelectMany(report => report.Flows));
        FlowHistory History(Func<GroupFlow, int> units) =>
            new(
                flows.Select(flow => new FlowCount(options.DateOf(flow.Day), (StockGroup)flow.Group, units(flow))),
                today,
                holidays
            );
        return new()
        {
            Product = Product.Whole,
            Today = today,
            Stock =
            [
                .. blood.Stock.Select(
                    (units, group) => new StockReport((StockGroup)group, Product.Whole, null, units, today)
                ),
            ],
            Issued = History(flow => flow.Issued),
            Collected = History(flow => flow.Collected),
            Expired = History(flow => flow.Expired),
        };
    }
}
