using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// γH ≤ s_v ≤ H on the normalized weights s_v = (h_v + Y_v) / m_v. Under <c>floor</c> the level H is 1 and there is no
/// upper constraint. Under <c>proportional</c> m is rescaled, so that playing <c>rand</c> from here on averages s = 1.
/// </summary>
internal sealed class FairnessConstraints
{
    /// <summary>γ counts as met when it is missed by no more than this.</summary>
    public const double Tolerance = 5e-4;

    /// <summary>So that nobody is held far under <c>rand</c> to match a recipient who cannot be helped.</summary>
    private const double LeastProportionalLevel = 0.9;

    /// <summary>A margin takes at most this share of 1 − γ, so that the two margins leave room between them.</summary>
    private const double GreatestMarginShare = 0.45;

    private const double LeastLeftByDrives = 0.05;
    private const double SmallTolerance = 0.02;

    private readonly IReadOnlySet<int> full;
    private readonly bool[] isDrive;
    private readonly bool[] isBesideFilledDrive;

    /// <summary>m_v for those who set the level, and 0 for the others.</summary>
    private readonly double[] owedToLevelSetters;

    /// <param name="full">The recipients who are set aside because they will end the period full.</param>
    /// <param name="unfair">Y under the best policy that ignores γ, where that is known.</param>
    public FairnessConstraints(PolicySpec spec, Horizon horizon, IReadOnlySet<int> full, double[]? unfair = null)
    {
        this.full = full;
        var problem = horizon.Problem;
        var rand = horizon.RandWeights;
        var owed = problem.Normalization.Length > 0 ? problem.Normalization : rand;
        Gamma = spec.Gamma;
        Recipients =
        [
            .. Enumerable
                .Range(0, owed.Length)
                .Where(recipient => owed[recipient] > 0 && Gamma > 0 && !full.Contains(recipient)),
        ];
        var assessed = Array.FindAll(Recipients, recipient => problem.IsSmall?[recipient] != true);
        AnyIsAssessed = assessed.Length > 0;
        LevelSetters = AnyIsAssessed ? assessed : Recipients;

        // With drives alone there is no greatest share, and γ is a floor.
        isDrive = problem.IsDrive ?? new bool[owed.Length];
        var areAllDrives = LevelSetters.Length > 0 && LevelSetters.All(recipient => isDrive[recipient]);
        HasCeiling = spec.Fairness == FairnessMode.Proportional && !areAllDrives;
        isBesideFilledDrive = Neighbours(problem.Graph, Array.FindAll([.. full], recipient => isDrive[recipient]));
        HeadStart = problem.HeadStart ?? new double[owed.Length];
        var randTotal = LevelSetters.Sum(recipient => HeadStart[recipient] + rand[recipient]);
        var unit = HasCeiling && randTotal > 0 ? randTotal / LevelSetters.Sum(recipient => owed[recipient]) : 1;
        Owed = [.. owed.Select(amount => amount * unit)];
        var greatestMargin = HasCeiling ? GreatestMarginShare * (1 - Gamma) : double.PositiveInfinity;

        // Under caps a recipient's last chance can come early in the period, and nothing then corrects its rounding.
        var rounding = HasCeiling && horizon.Caps.Any ? horizon.Caps.NotificationWeight : 0;
        Margin = Vectors.Of(owed.Length, recipient =>
        {
            var ofRounding = owed[recipient] > 0 ? rounding / owed[recipient] : 0;
            return Math.Min(Math.Max(problem.Margin?[recipient] ?? 0, ofRounding) / unit, greatestMargin);
        });

        owedToLevelSetters = new double[owed.Length];
        Array.ForEach(LevelSetters, recipient => owedToLevelSetters[recipient] = Owed[recipient]);
        Limits = horizon.Limits;
        var limited = Array.FindAll(LevelSetters, HasCeilingOn);
        if (unfair is not null && limited.Length > 0 && isDrive.Contains(true))
        {
            var toFill = full.Where(recipient => isDrive[recipient])
                .Sum(drive => Math.Max(0, Limits.MaxWeight[drive] - unfair[drive]) * Limits.BreakEvenPrice[drive]);
            var left = limited.Sum(recipient => HeadStart[recipient] + unfair[recipient]) - toFill;
            LeftByDrives = Math.Clamp(left / limited.Sum(recipient => Owed[recipient]), LeastLeftByDrives, 1);
        }

        LeastLevel = HasCeiling ? LeastProportionalLevel * LeftByDrives : 1;
    }

    public double Gamma { get; }

    /// <summary>Whether s_v ≤ H applies to anyone.</summary>
    public bool HasCeiling { get; }

    /// <summary>
    /// The recipients that have constraints: those with m_v above 0 that are not full. At γ = 0, none.
    /// </summary>
    public int[] Recipients { get; }

    /// <summary>Whether any of them is not small.</summary>
    public bool AnyIsAssessed { get; }

    /// <summary>Those whose constraints must hold and decide H: all but the small, unless all are small.</summary>
    public int[] LevelSetters { get; }

    /// <summary>m_v.</summary>
    public double[] Owed { get; }

    /// <summary>h_v.</summary>
    public double[] HeadStart { get; }

    /// <summary>δ_v.</summary>
    public double[] Margin { get; }

    public RecipientLimits Limits { get; }

    /// <summary>The mean s_v that drives leave to the others, up to 1. H may fall with it, so that it holds no drive back.</summary>
    public double LeftByDrives { get; } = 1;

    /// <summary>H never goes below this.</summary>
    public double LeastLevel { get; }

    public bool IsFull(int recipient) => full.Contains(recipient);

    public bool HasCeilingOn(int recipient) => HasCeiling && !isDrive[recipient];

    public bool SetsLevel(int recipient) => owedToLevelSetters[recipient] > 0;

    /// <summary>Whether it is a level setter, and shares a donor with a drive that is being filled.</summary>
    public bool BidsAgainstDrive(int recipient) => isBesideFilledDrive[recipient] && SetsLevel(recipient);

    /// <summary>
    /// How much greater a residual may be. For a small recipient it is under a fifth of a notification.
    /// </summary>
    public double ExtraTolerance(int recipient) => SetsLevel(recipient) ? 0 : SmallTolerance;

    /// <summary>s_v, for the weights Y.</summary>
    public double Normalized(int recipient, double[] weights) =>
        (HeadStart[recipient] + weights[recipient]) / Owed[recipient];

    /// <summary>The level setters' mean s_v, weighted by m_v.</summary>
    public double MeanNormalized(double[] weights) =>
        LevelSetters.Sum(recipient => HeadStart[recipient] + weights[recipient]) / owedToLevelSetters.Sum();

    public double[] WithHeadStart(double[] weights) =>
        Vectors.Of(weights.Length, recipient => HeadStart[recipient] + weights[recipient]);

    /// <summary>γ less the level setters' proportionality or floor under these weights; 0 where γ is met.</summary>
    public double Violation(double[] weights) =>
        FairnessScore.Of(WithHeadStart(weights), owedToLevelSetters, isDrive) is { } score
            ? Math.Max(0, Gamma - (HasCeiling ? score.Proportionality : score.Floor))
            : 0;

    public bool IsMetBy(double[] weights) => Violation(weights) <= Tolerance;

    /// <summary>
    /// Whether these weights keep every recipient, small or not, inside its limits by its margin, and leave no drive to fill.
    /// </summary>
    public bool NeedNoPrices(double[] weights)
    {
        if (Recipients.Length == 0)
        {
            return true;
        }

        if (
            HasCeiling
            && Recipients.Any(drive =>
                isDrive[drive] && weights[drive] < FullRecipients.FilledShare * Limits.MaxWeight[drive]
            )
        )
        {
            return false;
        }

        var least = Recipients.Min(recipient => Normalized(recipient, weights) - Margin[recipient]);
        var level = HasCeiling
            ? Recipients.Where(HasCeilingOn).Max(recipient => Normalized(recipient, weights) + Margin[recipient])
            : 1;
        return least >= (Gamma - 1e-9) * level;
    }

    /// <summary>Bounds on H from the head starts and the limits. An empty range proves γ out of reach.</summary>
    /// <param name="maxTotalWeight">The greatest Σ Y_v of any policy.</param>
    public LevelRange FeasibleLevels(double maxTotalWeight)
    {
        if (Recipients.Length == 0)
        {
            return new LevelRange(1, 1);
        }

        var highForEach = LevelSetters.Min(recipient => Normalized(recipient, Limits.MaxWeight)) / Gamma;
        if (!HasCeiling)
        {
            return new LevelRange(1, Math.Min(1, highForEach));
        }

        var furthestAhead = LevelSetters.Where(HasCeilingOn).Max(recipient => HeadStart[recipient] / Owed[recipient]);
        var maxTotal = LevelSetters.Sum(recipient => HeadStart[recipient]) + maxTotalWeight;
        var highForAll = maxTotal / (Gamma * owedToLevelSetters.Sum());
        return new LevelRange(Math.Max(LeastLevel, furthestAhead), Math.Min(highForEach, highForAll));
    }

    /// <summary>Whether each recipient shares a donor with any of these.</summary>
    private static bool[] Neighbours(DonationGraph graph, int[] recipients)
    {
        var isAmong = new bool[graph.RecipientCount];
        var isNeighbour = new bool[graph.RecipientCount];
        Array.ForEach(recipients, recipient => isAmong[recipient] = true);
        for (var donor = 0; recipients.Length > 0 && donor < graph.DonorCount; donor++)
        {
            var reachesAny = false;
            foreach (var recipient in graph.Recipients(donor))
            {
                reachesAny |= isAmong[recipient];
            }

            foreach (var recipient in reachesAny ? graph.Recipients(donor) : [])
            {
                isNeighbour[recipient] = true;
            }
        }

        return isNeighbour;
    }
}
