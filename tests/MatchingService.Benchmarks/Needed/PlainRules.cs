using MatchingService.Simulation.Hidden;

namespace MatchingService.Benchmarks.Needed;

/// <summary>The baselines of one world: "everybody, every 14 days", and "a group, while its stock is low".</summary>
internal sealed class PlainRules(World world, int days)
{
    /// <summary>Shortages that differ by less than this share of the demand are alike.</summary>
    public const double Tolerance = 0.005;

    private static readonly double[] Thresholds = [2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 20];

    public WorldTotals Everybody { get; } = new PlainRule(double.PositiveInfinity).Play(world, days);

    public IReadOnlyList<(PlainRule Rule, WorldTotals Totals)> Curve { get; } =
    [
        .. from atOnce in (bool[])[false, true]
        from threshold in Thresholds
        let rule = new PlainRule(threshold, atOnce)
        select (rule, rule.Play(world, days)),
    ];

    /// <summary>Of the thresholds whose shortage is like the least, the one with the fewest messages.</summary>
    public (PlainRule Rule, WorldTotals Totals) Best =>
        Curve
            .Where(one =>
                one.Totals.UnitsShort <= Curve.Min(other => other.Totals.UnitsShort) + (Tolerance * one.Totals.Demand)
            )
            .MinBy(one => one.Totals.Messages);
}
