namespace MatchingService.Scoring;

/// <summary>The least and the greatest of some weights. NaN is no weight.</summary>
internal readonly record struct WeightRange(long Count, double Least, double Greatest)
{
    public static WeightRange Empty => new(0, double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Whether there are weights, and they differ by no more than a float's rounding.</summary>
    public bool IsOneWeight => Count > 0 && Greatest - Least <= 1e-6 * Greatest;

    public string OneWeightWarning =>
        FormattableString.Invariant($"The model gives every edge the same weight, {Greatest:G4}, ")
        + "so no policy can tell a better edge from a worse one.";

    public static WeightRange Of(ReadOnlySpan<double> weights)
    {
        var range = Empty;
        foreach (var weight in weights)
        {
            range = double.IsNaN(weight) ? range : range.Union(new(1, weight, weight));
        }

        return range;
    }

    public WeightRange Union(WeightRange other) =>
        new(Count + other.Count, Math.Min(Least, other.Least), Math.Max(Greatest, other.Greatest));
}
