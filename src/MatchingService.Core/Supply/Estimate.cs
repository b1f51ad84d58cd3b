namespace MatchingService.Core.Supply;

/// <summary>A number of units, and the range that holds it four times in five.</summary>
internal sealed record Estimate(double Expected, double Low, double High)
{
    public Estimate Rounded() => new(Math.Round(Expected, 2), Math.Round(Low, 2), Math.Round(High, 2));
}
