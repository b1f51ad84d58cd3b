using MatchingService.Core.Planning.Priced.Dual;

namespace MatchingService.Core.Planning.Priced.Solver;

/// <summary>
/// Upper bounds on the objective. By weak duality, g + q + f is one for any multipliers. A bound covers the policies
/// that meet γ, keep the same margins as the solution in hand, and give each small or full recipient the same weight.
/// </summary>
internal sealed class DualBound(SmoothDual dual, FairnessTerm fairness)
{
    private readonly List<DualPoint> points = [];

    /// <summary>Evaluates the exact dual at these multipliers.</summary>
    public void Add(double[] multipliers)
    {
        var balanced = fairness.WithZeroLevelSlope(multipliers);
        var value = dual.ExactValue(balanced) + fairness.ExactValue(balanced);
        points.Add(new DualPoint(balanced, value));
    }

    /// <summary>The least bound so far for the solution with these multipliers and weights, or infinity.</summary>
    public double For(double[] multipliers, double[] weights) =>
        points
            .Select(point => point.Value - SoftConstraints(point.Multipliers, multipliers, weights))
            .Append(double.PositiveInfinity)
            .Min();

    /// <summary>The Lagrangian's terms at x for the solution's margins, and for those set aside.</summary>
    private double SoftConstraints(double[] x, double[] multipliers, double[] weights)
    {
        var constraints = fairness.Constraints;
        var ofFull = dual.Filled.Sum(recipient => x[recipient] * weights[recipient]);
        return ofFull
            + constraints.Recipients.Sum(recipient =>
            {
                if (!constraints.SetsLevel(recipient))
                {
                    return x[recipient] * weights[recipient];
                }

                var margin = fairness.Penalty.MarginKept(recipient, multipliers[recipient]);
                return Math.Abs(x[recipient]) * constraints.Owed[recipient] * margin;
            });
    }

    private sealed record DualPoint(double[] Multipliers, double Value);
}
