using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Priced.Policies;

/// <summary>
/// <see cref="PricedPolicy"/> under fixed timing and no caps. Nobody then waits, so the softmax is the whole policy and
/// can be played again without its plan.
/// </summary>
internal sealed class HeldPricesPolicy(SoftmaxParameters softmax) : RoundedPolicy
{
    public override void WriteChances(in DonorDay donor, Span<double> chances)
    {
        var temperature = softmax.Temperature(donor.Recipients, donor.Weights);
        var best = PricedPolicy.Score(donor, softmax.Prices, temperature, chances[..^1]);
        PricedPolicy.ToChances(chances, best, noneScore: double.NegativeInfinity);
    }
}
