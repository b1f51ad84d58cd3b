namespace MatchingService.Core.Planning.Problem;

internal sealed record PlanOptions
{
    /// <summary><c>priced</c> reads no clock. It counts its work, and stops at what an idle core does in this time.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The paper's programs refuse a graph with more edge-days than this.</summary>
    public int MaxEdgeDays { get; init; } = 300_000;

    /// <summary>Prices from an earlier plan, one a recipient, where <c>priced</c> starts its search.</summary>
    public double[]? WarmPrices { get; init; }

    public CancellationToken Cancellation { get; init; }
}
