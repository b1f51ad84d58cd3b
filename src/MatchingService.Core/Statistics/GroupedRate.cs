namespace MatchingService.Core.Statistics;

/// <summary>A rate whose trials are not independent, because one donor has several.</summary>
/// <param name="Dispersion">
/// The variance of the successes over their mean: 1 − rate for independent trials, and more where donors differ and
/// repeat.
/// </param>
internal readonly record struct GroupedRate(Proportion Total, double Dispersion)
{
    // Near a rate of 1 the estimate falls to 0, and a handful of trials would pass for certainty.
    private const double LeastDispersion = 0.5;

    /// <param name="groups">
    /// Totals of random groups of donors. All of a donor's trials must be in one group, which makes the groups
    /// independent.
    /// </param>
    public static GroupedRate Of(IEnumerable<Proportion> groups)
    {
        var used = groups.Where(group => group.Trials > 0).ToList();
        var total = Proportion.Sum(used);
        if (total.Successes == 0)
        {
            return new GroupedRate(total, 1);
        }

        var squares = used.Sum(group => Math.Pow(group.Successes - (total.Rate * group.Trials), 2));
        var measured = used.Count > 1 ? squares * used.Count / (used.Count - 1) / total.Successes : total.Successes;
        return new GroupedRate(total, Math.Max(measured, Math.Max(1 - total.Rate, LeastDispersion)));
    }
}
