namespace MatchingService.Core.Statistics;

/// <summary>An estimate, and the ends of its 95% interval.</summary>
internal sealed record Interval(double Estimate, double Low, double High)
{
    /// <param name="factor">Not negative.</param>
    public Interval Times(double factor) => new(Estimate * factor, Low * factor, High * factor);
}
