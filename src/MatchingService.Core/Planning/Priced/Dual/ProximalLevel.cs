namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// The level H under the proximal point method. The Lagrangian is linear in H, so its maximum over H has a corner.
/// Subtracting (H − H̄)² / 2η smooths that corner, and moving the centre H̄ to each maximiser removes the bias.
/// </summary>
internal sealed class ProximalLevel(LevelRange range, double first, double firstStep = 1)
{
    private const double LeastRelativeStep = 0.25;
    private const double GreatestRelativeStep = 100;

    /// <summary>
    /// η times the Σ m_v of the active constraints, which does not depend on the size of the problem.
    /// </summary>
    private double relativeStep = firstStep;

    /// <summary>η.</summary>
    private double step;
    private double lastMove;

    /// <summary>H̄.</summary>
    public double Center { get; private set; } = Math.Clamp(first, range.Low, range.High);

    /// <summary>The H in range that maximises H b − (H − H̄)² / 2η, for the slope b.</summary>
    public double Maximiser(double slope) => Math.Clamp(Center + (step * slope), range.Low, range.High);

    /// <summary>The H in range that maximises H b.</summary>
    public double BestEnd(double slope) => slope > 0 ? range.High : range.Low;

    /// <summary>∂H/∂b: η inside the range, and 0 at its ends.</summary>
    public double Sensitivity(double level) => level > range.Low && level < range.High ? step : 0;

    public double Penalty(double level) => step > 0 ? Math.Pow(level - Center, 2) / (2 * step) : 0;

    /// <summary>Moves H̄. The step doubles while H keeps moving one way, and halves when H oscillates.</summary>
    public void Recenter(double level)
    {
        var move = level - Center;
        var ratio = lastMove == 0 ? 0 : move / lastMove;
        var factor = ratio switch
        {
            > 0.4 => 2,
            < -0.5 => 0.5,
            _ => 1,
        };
        relativeStep = Math.Clamp(relativeStep * factor, LeastRelativeStep, GreatestRelativeStep);
        lastMove = move;
        Center = level;
    }

    /// <param name="activeOwed">Σ m_v over the active constraints.</param>
    public void ScaleStepTo(double activeOwed) => step = activeOwed > 0 ? relativeStep / activeOwed : 0;
}

/// <summary>The values that H may take. It is empty where <paramref name="High"/> is the smaller.</summary>
internal readonly record struct LevelRange(double Low, double High);
