namespace MatchingService.Core.Priced;

/// <summary>Where a search ended.</summary>
/// <param name="Weights">Y_v over the days ahead, under that policy.</param>
/// <param name="Level">H.</param>
/// <param name="OutOfReach">Whether it is proved that no policy meets the constraints.</param>
internal sealed record Solution(
    SoftmaxParameters Softmax,
    double[] Weights,
    double Level,
    double Bound,
    bool OutOfReach = false
)
{
    public double Objective => Weights.Sum();

    public bool IsWithin(double gap) => Bound <= (Objective * (1 + gap)) + 1e-12;
}
