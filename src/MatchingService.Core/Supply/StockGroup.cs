using MatchingService.Core.Graphs;

namespace MatchingService.Core.Supply;

/// <summary>
/// What stock and flows are counted by: a blood group, or an ABO group that covers both of its signs. The numbers are
/// stored, and the first eleven are those of <see cref="BloodGroup"/>.
/// </summary>
internal enum StockGroup : short
{
    ONegative = 0,
    OPositive = 1,
    ANegative = 2,
    APositive = 3,
    BNegative = 4,
    BPositive = 5,
    ABNegative = 6,
    ABPositive = 7,
    BombayNegative = 8,
    BombayPositive = 9,
    Bombay = 10,
    O = 11,
    A = 12,
    B = 13,
    AB = 14,
}

internal static class StockGroups
{
    public static bool IsAbo(this StockGroup group) => group >= StockGroup.O;

    /// <summary>The ABO group of a signed one. Any other is its own.</summary>
    public static StockGroup Abo(this StockGroup group) =>
        group is >= StockGroup.ONegative and <= StockGroup.ABPositive
            ? (StockGroup)((int)StockGroup.O + ((int)group / 2))
            : group;

    /// <summary>The two signs of an ABO group. Any other has none.</summary>
    public static StockGroup[] Signs(this StockGroup group) =>
        group.IsAbo() ? [(StockGroup)(2 * (group - StockGroup.O)), (StockGroup)((2 * (group - StockGroup.O)) + 1)] : [];

    public static bool Covers(this StockGroup group, StockGroup other) => group == other || group == other.Abo();

    public static bool Covers(this StockGroup group, BloodGroup donor) => group.Covers((StockGroup)donor);
}
