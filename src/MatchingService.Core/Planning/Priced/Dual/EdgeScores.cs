using System.Runtime.CompilerServices;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>The scores of one donor's edges in one price period, in units of their τ.</summary>
/// <param name="prices">θ, by recipient.</param>
/// <param name="value">a_u.</param>
internal readonly ref struct EdgeScores(ReadOnlySpan<double> prices, double value, double temperature)
{
    private readonly ReadOnlySpan<double> prices = prices;
    private readonly double extraValue = value - 1;
    private readonly double inverseTemperature = 1 / temperature;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int recipient, double weight) => (prices[recipient] + extraValue) * weight * inverseTemperature;
}
