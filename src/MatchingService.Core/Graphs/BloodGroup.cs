namespace MatchingService.Core.Graphs;

/// <summary>An ABO/Rh group. The numbers are stored, so they never change.</summary>
internal enum BloodGroup : short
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

    /// <summary>The Bombay group with no Rh given.</summary>
    Bombay = 10,
}
