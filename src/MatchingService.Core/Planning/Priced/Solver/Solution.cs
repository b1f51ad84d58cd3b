using MatchingService.Core.Planning.Priced.Dual;

namespace MatchingService.Core.Planning.Priced.Solver;

/// <summary>Where a search ended: a policy, and what it gives.</summary>
internal sealed record Solution(SoftmaxParameters Softmax, double[] Multipliers)
{
    /// <summary>The caps count as met when their loads run over by no more than this share of all the weight.</summary>
    private const double OverloadTolerance = 2e-3;

    /// <summary>Y_v over the days ahead.</summary>
    public required double[] Weights { get; init; }

    /// <summary>Σ a_u × weight, less the price of any load that runs over a cap.</summary>
    public required double Objective { get; init; }

    /// <summary>The weight by which loads run over their caps.</summary>
    public required double Overload { get; init; }

    /// <summary>H.</summary>
    public double Level { get; init; } = 1;

    public double Bound { get; init; }

    /// <summary>Whether it is proved that no policy meets the constraints.</summary>
    public bool OutOfReach { get; init; }

    public bool MeetsCaps => Overload <= (OverloadTolerance * Weights.Sum()) + 1e-12;

    /// <summary>The policy that the dual last evaluated, which must be this one.</summary>
    public static Solution At(SmoothDual dual, SoftmaxParameters softmax, double[] multipliers)
    {
        double Excess(int row) => Math.Max(0, -dual.Spare(row));
        return new Solution(softmax, multipliers)
        {
            Weights = dual.Weights,
            Objective = dual.TotalValue - dual.CapRows.Sum(row => dual.NetPrice(multipliers, row) * Excess(row)),
            Overload = dual.CapRows.Sum(Excess),
        };
    }

    public bool IsWithin(double gap) => double.IsInfinity(gap) || Bound <= (Objective * (1 + gap)) + 1e-12;
}
