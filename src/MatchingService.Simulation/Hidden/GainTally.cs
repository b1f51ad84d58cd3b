namespace MatchingService.Simulation.Hidden;

/// <summary>The true expected bookings of some notifications, beside two other ways to notify the same donors.</summary>
/// <param name="Rand">Had each gone to any open site.</param>
/// <param name="Best">Had each gone to the donor's truly best open site.</param>
internal readonly record struct GainTally(double Chosen, double Rand, double Best)
{
    /// <summary>The share of the attainable gain over <c>rand</c> that was won.</summary>
    public double Share => (Chosen - Rand) / (Best - Rand);

    public static GainTally operator +(GainTally left, GainTally right) =>
        new(left.Chosen + right.Chosen, left.Rand + right.Rand, left.Best + right.Best);

    public static GainTally operator *(GainTally gain, double factor) =>
        new(gain.Chosen * factor, gain.Rand * factor, gain.Best * factor);

    public static GainTally Sum(IEnumerable<GainTally> parts) =>
        parts.Aggregate(default(GainTally), (sum, part) => sum + part);
}
