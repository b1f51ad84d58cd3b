namespace MatchingService.Core.Statistics;

internal readonly record struct Proportion(long Successes, long Trials)
{
    /// <summary>NaN with no trials.</summary>
    public double Rate => (double)Successes / Trials;

    public static Proportion operator +(Proportion left, Proportion right) =>
        new(left.Successes + right.Successes, left.Trials + right.Trials);

    public static Proportion Sum(IEnumerable<Proportion> parts) =>
        parts.Aggregate(default(Proportion), (total, part) => total + part);

    /// <summary>
    /// The difference of the rates, rounded once, so that equal fractions give equal numbers and ranks see the tie.
    /// </summary>
    public double RateAbove(Proportion other) =>
        (((double)Successes * other.Trials) - ((double)other.Successes * Trials)) / ((double)Trials * other.Trials);
}
