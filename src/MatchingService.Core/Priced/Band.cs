namespace MatchingService.Core.Priced;

/// <summary>
/// The fairness rows' part of the dual, as a function of the premiums x_v = θ_v − 1. A premium above 0 holds s_v up at γH,
/// and one below 0 holds it down at H. Past its cap a premium lets its row give way, so the dual has a minimum even where
/// γ is out of reach, and recipients who are short together share the shortfall.
/// </summary>
internal sealed class Band(FairnessGoal goal, double lowLevel, double highLevel, double firstLevel)
{
    private const double CapOverHandicap = 4;
    private const double DiscountCap = 2;
    private const double GreatestStiffness = 1e7;

    /// <summary>How far a row gives way at twice its cap.</summary>
    private const double Give = 0.1;

    private readonly HashSet<int> excused = [];
    private double anchor = Math.Clamp(firstLevel, lowLevel, highLevel);
    private double mobility;
    private double pace = 10;
    private double stiffness = 1;
    private double lastMove;

    public FairnessGoal Goal => goal;

    /// <summary>Raises every cap tenfold, and says whether there was room to.</summary>
    public bool Stiffen()
    {
        var hasRoom = stiffness < GreatestStiffness;
        stiffness *= hasRoom ? 10 : 1;
        return hasRoom;
    }

    /// <summary>From now on this recipient's shortfall does not pull H down for the others.</summary>
    /// <returns>Whether that is new.</returns>
    public bool Excuse(int recipient) => excused.Add(recipient);

    public double Cap(int recipient, double side) =>
        stiffness * (side > 0 ? CapOverHandicap * goal.Reach.Handicap[recipient] : DiscountCap);

    /// <summary>H moves from its anchor by the imbalance, which is 0 at the best H.</summary>
    public double Level(double[] premiums) =>
        Math.Clamp(anchor + (mobility * Imbalance(premiums)), lowLevel, highLevel);

    /// <summary>How fast H answers to the imbalance at this level.</summary>
    public double Mobility(double level) => level > lowLevel && level < highLevel ? mobility : 0;

    /// <summary>Anchors H where it stands, and returns how far it moves on from there. Its pace rises while it creeps, and falls when it swings.</summary>
    public double Reanchor(double[] premiums, double[] weights)
    {
        var level = Level(premiums);
        var kept = lastMove == 0 ? 0 : (level - anchor) / lastMove;
        pace = Math.Clamp(
            kept > 0.4 ? pace * 2
                : kept < -0.5 ? pace / 2
                : pace,
            0.25,
            100
        );
        (anchor, lastMove) = (level, level - anchor);
        var pressed = goal.Members.Sum(recipient =>
            Side(recipient, premiums[recipient], weights, anchor) != 0 ? goal.Owed[recipient] : 0
        );
        mobility = pressed > 0 ? pace / pressed : 0;
        return Math.Abs(Level(premiums) - anchor);
    }

    /// <summary>1 where the lower row is in play, −1 where the upper one is, and 0 for a recipient at ease between them.</summary>
    public int Side(int recipient, double premium, double[] weights, double level)
    {
        var normalized = goal.Normalized(recipient, weights);
        return premium != 0 ? Math.Sign(premium)
            : normalized < Target(recipient, 1, level) ? 1
            : goal.HasCeiling && normalized > level ? -1
            : 0;
    }

    /// <summary>Whether the two rows are one equation, so that a premium passes through 0 smoothly.</summary>
    public bool IsEquation(int recipient) => goal.HasCeiling && goal.Gamma == 1 && !excused.Contains(recipient);

    public double Target(int recipient, int side, double level) =>
        side < 0 ? level : goal.Gamma * (excused.Contains(recipient) ? goal.LeastLevel : level);

    /// <summary>The imbalance that one unit of premium takes away.</summary>
    public double Pull(int recipient, int side) =>
        goal.Owed[recipient]
        * (
            side < 0 ? 1
            : excused.Contains(recipient) ? 0
            : goal.Gamma
        );

    /// <summary>How far the row has given way, with the sign of the premium.</summary>
    public double Slack(int recipient, double premium) =>
        Math.Sign(premium) * Give * Math.Max(0, (Math.Abs(premium) / Cap(recipient, premium)) - 1);

    public double SlackSlope(int recipient, double premium) =>
        Math.Abs(premium) > Cap(recipient, premium) ? Give / Cap(recipient, premium) : 0;

    /// <summary>The term that the search adds to g_τ(θ).</summary>
    public double Value(double[] premiums)
    {
        var level = Level(premiums);
        var giving = goal.Members.Sum(recipient =>
            goal.Owed[recipient]
            * Math.Pow(Slack(recipient, premiums[recipient]), 2)
            * Cap(recipient, premiums[recipient])
            / (2 * Give)
        );
        return Rows(premiums, level) + giving - (mobility > 0 ? Math.Pow(level - anchor, 2) / (2 * mobility) : 0);
    }

    /// <summary>The term that, added to g(θ), bounds every policy that meets the rows at any allowed H.</summary>
    public double Certificate(double[] premiums) => Rows(premiums, Imbalance(premiums) > 0 ? highLevel : lowLevel);

    /// <summary>Shrinks the heavier side until the imbalance is 0, unless H rests at the end of its range that the imbalance points to.</summary>
    public double[] Balanced(double[] premiums)
    {
        var imbalance = Imbalance(premiums);
        if (imbalance == 0 || anchor == (imbalance > 0 ? highLevel : lowLevel))
        {
            return premiums;
        }

        var heavy = -Math.Sign(imbalance);
        var heavyPull = goal.Members.Sum(recipient =>
            Math.Max(0, heavy * premiums[recipient]) * Pull(recipient, heavy)
        );
        var kept = Math.Max(0, 1 - (Math.Abs(imbalance) / heavyPull));
        return [.. premiums.Select(premium => premium * heavy > 0 ? premium * kept : premium)];
    }

    private double Imbalance(double[] premiums) =>
        -goal.Members.Sum(recipient => premiums[recipient] * Pull(recipient, Math.Sign(premiums[recipient])));

    private double Rows(double[] premiums, double level) =>
        goal.Members.Sum(recipient =>
            premiums[recipient]
            * (
                goal.HeadStart[recipient]
                - (goal.Owed[recipient] * Target(recipient, Math.Sign(premiums[recipient]), level))
            )
        );
}
