namespace MatchingService.Core.Capacity;

/// <summary>What an action by a donor is worth, by how long the stock of their blood group will last.</summary>
internal static class StockValue
{
    public const double DefaultTargetDays = 6;

    private const double Least = 0.5;
    private const double Greatest = 4;

    /// <returns>1 at the target.</returns>
    public static double Of(double days, double targetDays) => Math.Clamp(targetDays / days, Least, Greatest);
}
