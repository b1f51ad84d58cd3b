using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Priced.Policies;

/// <summary>
/// <see cref="PricedPolicy"/> under fixed timing and no caps. Nobody then waits, so the softmax is the whole policy and
/// can be played again without its plan.
/// </summary>
internal sealed class HeldPricesPolicy(SoftmaxParameters softmax) : Policy
{
    public override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        var scores = donor.Degree <= 256 ? stackalloc double[donor.Degree] : new double[donor.Degree];
        var temperature = softmax.Temperature(donor.Recipients, donor.Weights);
        var best = PricedPolicy.Score(donor, softmax.Prices, temperature, scores);
        return double.IsNegativeInfinity(best)
            ? Choice.None
            : PricedPolicy.Draw(scores, double.NegativeInfinity, best, draws.Next());
    }
}
