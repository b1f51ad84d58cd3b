namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// A convex penalty on each multiplier, which makes its constraint soft. While |x_v| is low, s_v is held a margin δ_v
/// inside its limit. The margin shrinks to 0 as |x_v| goes from half of its first cap to that cap. Beyond the cap c_v
/// the constraint has a slack, so the dual has a minimum even where γ is out of reach.
/// </summary>
internal sealed class MultiplierPenalty(FairnessConstraints constraints)
{
    private const double CapOverBreakEven = 4;
    private const double UpperConstraintCap = 2;
    private const double GreatestCapFactor = 1e7;

    /// <summary>σ: the slack of a constraint whose multiplier is twice its cap.</summary>
    private const double SlackScale = 0.1;

    private double capFactor = 1;

    /// <summary>Raises the level setters' caps tenfold. Returns false once they are at their limit.</summary>
    public bool RaisePriceCaps()
    {
        if (capFactor >= GreatestCapFactor)
        {
            return false;
        }

        capFactor *= 10;
        return true;
    }

    /// <summary>c_v, for a multiplier with the sign of <paramref name="side"/>.</summary>
    public double Cap(int recipient, double side) =>
        (constraints.SetsLevel(recipient) ? capFactor : 1) * FirstCap(recipient, side);

    /// <summary>How far s_v may lie outside its limit: σ (|x_v| / c_v − 1)⁺, with the sign of x_v.</summary>
    public double Slack(int recipient, double multiplier) =>
        Math.Sign(multiplier) * SlackScale * Math.Max(0, (Math.Abs(multiplier) / Cap(recipient, multiplier)) - 1);

    /// <summary>What is left of δ_v at this multiplier.</summary>
    public double MarginKept(int recipient, double multiplier) =>
        constraints.Margin[recipient] * (1 - MarginShareLost(recipient, multiplier));

    /// <summary>The penalty. Its slope in x_v is m_v times the slack, less the margin kept.</summary>
    public double Value(int recipient, double multiplier)
    {
        var owed = constraints.Owed[recipient];
        var ofSlack = owed * Math.Pow(Slack(recipient, multiplier), 2) * Cap(recipient, multiplier) / (2 * SlackScale);
        var halfCap = FirstCap(recipient, multiplier) / 2;
        var lost = MarginShareLost(recipient, multiplier);
        var integralOfShareKept = Math.Min(Math.Abs(multiplier), halfCap) + (halfCap * lost * (1 - (lost / 2)));
        return ofSlack - (owed * constraints.Margin[recipient] * integralOfShareKept);
    }

    /// <summary>The penalty's second derivative, over m_v.</summary>
    public double Curvature(int recipient, double multiplier)
    {
        if (MarginShareLost(recipient, multiplier) is > 0 and < 1)
        {
            return 2 * constraints.Margin[recipient] / FirstCap(recipient, multiplier);
        }

        return Math.Abs(multiplier) > Cap(recipient, multiplier) ? SlackScale / Cap(recipient, multiplier) : 0;
    }

    // Beside a drive that is filled, a recipient breaks even only at the drive's price. Its margin must outlast that.
    private double FirstCap(int recipient, double side) =>
        side > 0
            ? CapOverBreakEven
                * constraints.Limits.BreakEvenPrice[recipient]
                * (constraints.BidsAgainstDrive(recipient) ? CapOverBreakEven : 1)
            : UpperConstraintCap;

    private double MarginShareLost(int recipient, double multiplier) =>
        Math.Clamp((2 * Math.Abs(multiplier) / FirstCap(recipient, multiplier)) - 1, 0, 1);
}
