namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// f(x), the fairness constraints' part of the dual. A multiplier x_v above 0 belongs to s_v ≥ γH, and one below 0 to
/// s_v ≤ H. A small recipient has its limits at a fixed copy of H, so its multiplier cannot move H.
/// </summary>
internal sealed class FairnessTerm(FairnessConstraints constraints, ProximalLevel proximal)
{
    private readonly HashSet<int> excludedFromLevel = [];
    private double levelCopy = proximal.Center;

    public FairnessConstraints Constraints => constraints;

    public MultiplierPenalty Penalty { get; } = new(constraints);

    /// <summary>Holds the recipient to γ times the least H, so that its shortfall cannot lower H for others.</summary>
    /// <returns>False where it was excluded already.</returns>
    public bool ExcludeFromLevel(int recipient) => excludedFromLevel.Add(recipient);

    /// <summary>Updates the copy of H. This changes f, so call it only between minimisations.</summary>
    public void CopyLevel() => levelCopy = proximal.Center;

    /// <summary>The H that attains the maximum in f(x).</summary>
    public double Level(double[] multipliers) => proximal.Maximiser(LevelSlope(multipliers));

    /// <summary>∂H/∂b at this level.</summary>
    public double LevelSensitivity(double level) => proximal.Sensitivity(level);

    /// <summary>Takes one proximal step in H.</summary>
    /// <returns>How far the next step would move H, which is 0 at the optimum.</returns>
    public double StepLevel(double[] multipliers, double[] weights)
    {
        proximal.Recenter(Level(multipliers));
        var activeOwed = constraints.LevelSetters.Sum(recipient =>
            ActiveSide(recipient, multipliers[recipient], weights, proximal.Center) != 0
                ? constraints.Owed[recipient]
                : 0
        );
        proximal.ScaleStepTo(activeOwed);
        return Math.Abs(Level(multipliers) - proximal.Center);
    }

    /// <summary>1 where the lower constraint is active or violated, −1 where the upper one is, and else 0.</summary>
    public int ActiveSide(int recipient, double multiplier, double[] weights, double level)
    {
        if (multiplier != 0)
        {
            return Math.Sign(multiplier);
        }

        var normalized = constraints.Normalized(recipient, weights);
        var margin = constraints.Margin[recipient];
        if (normalized < Limit(recipient, 1, level) + margin)
        {
            return 1;
        }

        return constraints.HasCeilingOn(recipient) && normalized > Limit(recipient, -1, level) - margin ? -1 : 0;
    }

    /// <summary>r_v: how far s_v is above the place where its multiplier should hold it.</summary>
    public double Residual(int recipient, int side, double multiplier, double[] weights, double level)
    {
        var target = Limit(recipient, side, level) + (side * Penalty.MarginKept(recipient, multiplier));
        return constraints.Normalized(recipient, weights) + Penalty.Slack(recipient, multiplier) - target;
    }

    /// <summary>Whether the two constraints form one equality, so that f is smooth where x_v is 0.</summary>
    public bool IsEquality(int recipient) =>
        recipient < constraints.Owed.Length
        && constraints.HasCeilingOn(recipient)
        && constraints.Gamma == 1
        && !excludedFromLevel.Contains(recipient);

    /// <summary>m_v times the slope of the limit in H, which is −∂b/∂x_v.</summary>
    public double LevelCoefficient(int recipient, int side)
    {
        var lowerSlope = excludedFromLevel.Contains(recipient) ? 0 : constraints.Gamma;
        return constraints.SetsLevel(recipient) ? constraints.Owed[recipient] * (side < 0 ? 1 : lowerSlope) : 0;
    }

    /// <summary>f(x) as the search minimises it: with the multipliers' penalty, and the proximal term in H.</summary>
    public double Value(double[] multipliers)
    {
        var level = Level(multipliers);
        var penalty = constraints.Recipients.Sum(recipient => Penalty.Value(recipient, multipliers[recipient]));
        return Lagrangian(constraints.Recipients, multipliers, level) + penalty - proximal.Penalty(level);
    }

    /// <summary>f(x) itself, for γ's own constraints: with no margins and nobody set aside.</summary>
    public double ExactValue(double[] multipliers) =>
        Lagrangian(constraints.LevelSetters, multipliers, proximal.BestEnd(LevelSlope(multipliers)));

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
        var sideTotal = constraints.LevelSetters.Sum(recipient =>
            Math.Max(0, side * multipliers[recipient]) * LevelCoefficient(recipient, side)
        );
        var factor = Math.Max(0, 1 - (Math.Abs(slope) / sideTotal));
        return Vectors.Of(multipliers.Length, row =>
            row < constraints.Owed.Length && !constraints.IsFull(row) && multipliers[row] * side > 0
                ? multipliers[row] * factor
                : multipliers[row]
        );
    }

    /// <summary>The limit on s_v at this level: γH below, and H above.</summary>
    private double Limit(int recipient, int side, double level)
    {
        var own = constraints.SetsLevel(recipient) ? level : levelCopy;
        return side < 0
            ? own
            : constraints.Gamma * (excludedFromLevel.Contains(recipient) ? constraints.LeastLevel : own);
    }

    /// <summary>b(x), the Lagrangian's slope in H.</summary>
    private double LevelSlope(double[] multipliers) =>
        -constraints.LevelSetters.Sum(recipient =>
            multipliers[recipient] * LevelCoefficient(recipient, Math.Sign(multipliers[recipient]))
        );

    /// <summary>Σ x_v h_v + H b(x): the Lagrangian's terms that do not depend on the policy.</summary>
    private double Lagrangian(int[] recipients, double[] multipliers, double level) =>
        recipients.Sum(recipient =>
        {
            var limit = Limit(recipient, Math.Sign(multipliers[recipient]), level);
            return multipliers[recipient] * (constraints.HeadStart[recipient] - (constraints.Owed[recipient] * limit));
        });
}
