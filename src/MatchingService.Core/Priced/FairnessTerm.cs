namespace MatchingService.Core.Priced;

/// <summary>
/// f(x), the fairness constraints' part of the dual. A multiplier x_v above 0 belongs to s_v ≥ γH, and one below 0 to
/// s_v ≤ H. Beyond its cap c_v a multiplier pays a quadratic penalty, which gives its constraint a slack. The dual
/// therefore has a minimum even where γ is out of reach, and recipients who are short together share the shortfall.
/// </summary>
internal sealed class FairnessTerm(FairnessConstraints constraints, ProximalLevel proximal)
{
    private const double CapOverBreakEven = 4;
    private const double UpperConstraintCap = 2;
    private const double GreatestCapFactor = 1e7;

    /// <summary>σ: the slack of a constraint whose multiplier is twice its cap.</summary>
    private const double SlackScale = 0.1;

    private readonly HashSet<int> excludedFromLevel = [];
    private double capFactor = 1;

    public FairnessConstraints Constraints => constraints;

    /// <summary>
    /// Raises every cap tenfold. Returns false, and changes nothing, once the caps are at their limit.
    /// </summary>
    public bool RaisePriceCaps()
    {
        if (capFactor >= GreatestCapFactor)
        {
            return false;
        }

        capFactor *= 10;
        return true;
    }

    /// <summary>Holds the recipient to γ times the least H, so that its shortfall cannot lower H for others.</summary>
    /// <returns>False where it was excluded already.</returns>
    public bool ExcludeFromLevel(int recipient) => excludedFromLevel.Add(recipient);

    /// <summary>c_v, for a multiplier with the sign of <paramref name="side"/>.</summary>
    public double Cap(int recipient, double side) =>
        capFactor * (side > 0 ? CapOverBreakEven * constraints.Limits.BreakEvenPrice[recipient] : UpperConstraintCap);

    /// <summary>The H that attains the maximum in f(x).</summary>
    public double Level(double[] multipliers) => proximal.Maximiser(LevelSlope(multipliers));

    /// <summary>∂H/∂b at this level.</summary>
    public double LevelSensitivity(double level) => proximal.Sensitivity(level);

    /// <summary>Takes one proximal step in H.</summary>
    /// <returns>How far the next step would move H, which is 0 at the optimum.</returns>
    public double StepLevel(double[] multipliers, double[] weights)
    {
        proximal.Recenter(Level(multipliers));
        var activeOwed = constraints.Recipients.Sum(recipient =>
            ActiveSide(recipient, multipliers[recipient], weights, proximal.Center) != 0
                ? constraints.Owed[recipient]
                : 0
        );
        proximal.ScaleStepTo(activeOwed);
        return Math.Abs(Level(multipliers) - proximal.Center);
    }

    /// <summary>
    /// 1 where the lower constraint is active or violated, −1 where the upper one is, and otherwise 0.
    /// </summary>
    public int ActiveSide(int recipient, double multiplier, double[] weights, double level)
    {
        if (multiplier != 0)
        {
            return Math.Sign(multiplier);
        }

        var normalized = constraints.Normalized(recipient, weights);
        if (normalized < Target(recipient, 1, level))
        {
            return 1;
        }

        return constraints.HasCeiling && normalized > level ? -1 : 0;
    }

    /// <summary>Whether the two constraints form one equality, so that f is smooth where x_v is 0.</summary>
    public bool IsEquality(int recipient) =>
        constraints.HasCeiling && constraints.Gamma == 1 && !excludedFromLevel.Contains(recipient);

    /// <summary>The limit on s_v at this level: γH below, and H above.</summary>
    public double Target(int recipient, int side, double level) =>
        side < 0 ? level : constraints.Gamma * (excludedFromLevel.Contains(recipient) ? constraints.LeastLevel : level);

    /// <summary>m_v ∂Target/∂H, which is −∂b/∂x_v.</summary>
    public double LevelCoefficient(int recipient, int side)
    {
        var lowerSlope = excludedFromLevel.Contains(recipient) ? 0 : constraints.Gamma;
        return constraints.Owed[recipient] * (side < 0 ? 1 : lowerSlope);
    }

    /// <summary>How far s_v may miss its target: σ (|x_v| / c_v − 1)⁺, with the sign of x_v.</summary>
    public double Slack(int recipient, double multiplier) =>
        Math.Sign(multiplier) * SlackScale * Math.Max(0, (Math.Abs(multiplier) / Cap(recipient, multiplier)) - 1);

    /// <summary>∂Slack/∂x_v.</summary>
    public double SlackSlope(int recipient, double multiplier) =>
        Math.Abs(multiplier) > Cap(recipient, multiplier) ? SlackScale / Cap(recipient, multiplier) : 0;

    /// <summary>f(x) as the search minimises it: with the caps' penalty, and the proximal term in H.</summary>
    public double Value(double[] multipliers)
    {
        var level = Level(multipliers);
        var capPenalty = constraints.Recipients.Sum(recipient => CapPenalty(recipient, multipliers[recipient]));
        return Lagrangian(multipliers, level) + capPenalty - proximal.Penalty(level);
    }

    /// <summary>f(x) itself. Added to g(1 + x), it bounds every policy that meets the constraints at any H.</summary>
    public double ExactValue(double[] multipliers) =>
        Lagrangian(multipliers, proximal.BestEnd(LevelSlope(multipliers)));

    /// <summary>
    /// Scales down the multipliers of one sign until b(x) is 0, since any other slope loosens the bound by its product
    /// with the range of H. Nothing is scaled where H already lies at the end of its range that the slope favours.
    /// </summary>
    public double[] WithZeroLevelSlope(double[] multipliers)
    {
        var slope = LevelSlope(multipliers);
        if (slope == 0 || proximal.Center == proximal.BestEnd(slope))
        {
            return multipliers;
        }

        var side = -Math.Sign(slope);
        var sideTotal = constraints.Recipients.Sum(recipient =>
            Math.Max(0, side * multipliers[recipient]) * LevelCoefficient(recipient, side)
        );
        var factor = Math.Max(0, 1 - (Math.Abs(slope) / sideTotal));
        return [.. multipliers.Select(multiplier => multiplier * side > 0 ? multiplier * factor : multiplier)];
    }

    /// <summary>b(x), the Lagrangian's slope in H.</summary>
    private double LevelSlope(double[] multipliers) =>
        -constraints.Recipients.Sum(recipient =>
            multipliers[recipient] * LevelCoefficient(recipient, Math.Sign(multipliers[recipient]))
        );

    private double CapPenalty(int recipient, double multiplier) =>
        constraints.Owed[recipient]
        * Math.Pow(Slack(recipient, multiplier), 2)
        * Cap(recipient, multiplier)
        / (2 * SlackScale);

    /// <summary>Σ x_v h_v + H b(x): the Lagrangian's terms that do not depend on the policy.</summary>
    private double Lagrangian(double[] multipliers, double level) =>
        constraints.Recipients.Sum(recipient =>
        {
            var target = Target(recipient, Math.Sign(multipliers[recipient]), level);
            return multipliers[recipient] * (constraints.HeadStart[recipient] - (constraints.Owed[recipient] * target));
        });
}
