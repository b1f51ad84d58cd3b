using System.Runtime.CompilerServices;
using MatchingService.Core.Graphs;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>The scores of one donor's edges in one price period, in units of their τ.</summary>
/// <param name="prices">θ, by recipient.</param>
internal readonly ref struct EdgeScores(ReadOnlySpan<double> prices, DonorValue value, double temperature)
{
    private readonly ReadOnlySpan<double> prices = prices;
    private readonly double[]? values = value.ByRecipient;
    private readonly double extraValue = value.At(0) - 1;
    private readonly double inverseTemperature = 1 / temperature;

    /// <param name="firstCell">Where the recipients start among the prices, if those are of several dates.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int recipient, double weight, int firstCell = 0) =>
        (prices[firstCell + recipient] + (values is null ? extraValue : values[recipient] - 1))
        * weight
        * inverseTemperature;
}
