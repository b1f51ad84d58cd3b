using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Need;

namespace MatchingService.Storage.Records;

/// <summary>Whom <c>volume: needed</c> asks on a date, and why.</summary>
/// <param name="Asked">The donors that it hands to the policy. Slots and <c>dailyLimit</c> may leave some of them out.</param>
/// <param name="ForDrives">Those of them who are asked to fill a drive.</param>
/// <param name="UnderAll">About how many messages a day takes under <c>volume: all</c>.</param>
/// <param name="AtTarget">About how many a day takes under <c>needed</c> once every stock is at its aim, without drives.</param>
/// <param name="Groups">Each group and product that has fresh stock and flows.</param>
internal sealed record RunNeed(
    DateOnly Date,
    int Asked,
    int ForDrives,
    int UnderAll,
    int AtTarget,
    IReadOnlyList<GroupAsk> Groups
)
{
    /// <summary>The messages that this date saves. It is below 0 where a shortage takes more than <c>all</c> sends.</summary>
    public int Saved => UnderAll - Asked;
}

/// <summary>What one group and product was asked for. Amounts are units.</summary>
/// <param name="Units">On hand that morning.</param>
/// <param name="AimUnits"><c>targetStockDays</c> of demand with a margin, but no more than keeps.</param>
/// <param name="DailyDemand">The issues to expect, raised where a shortage has held them down.</param>
/// <param name="DailyUnprompted">What donors give on a mean day without an invitation.</param>
/// <param name="OnTheWay">What live bookings and unanswered invitations should still bring.</param>
/// <param name="Wanted">What the day had to ask for, to hold the aim over the coming weeks.</param>
/// <param name="Asked">The donors who were asked, without those of unknown group.</param>
/// <param name="Expected">What all who were asked should give it.</param>
/// <param name="Limit">Why that is less than it wanted; null where it is not.</param>
internal sealed record GroupAsk(
    StockGroup BloodType,
    Product Product,
    double Units,
    double AimUnits,
    double DailyDemand,
    double DailyUnprompted,
    double OnTheWay,
    double Wanted,
    int Asked,
    double Expected,
    NeedLimit? Limit
)
{
    public static GroupAsk Of(StockAsk stock) =>
        new(
            stock.Need.Group,
            stock.Need.Product,
            Math.Round(stock.Need.Units, 2),
            Math.Round(stock.Need.AimUnits, 2),
            Math.Round(stock.Need.DailyDemand, 2),
            Math.Round(stock.Need.DailyUnprompted, 2),
            Math.Round(stock.Need.OnTheWay, 2),
            Math.Round(stock.Need.Wanted, 2),
            stock.Donors,
            Math.Round(stock.Donations, 2),
            stock.Limit
        );
}
