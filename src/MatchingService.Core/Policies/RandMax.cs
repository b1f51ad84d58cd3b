namespace MatchingService.Core.Policies;

/// <summary><c>rand</c> with probability γ, and otherwise <c>max</c>. Every recipient expects at least γ m_v.</summary>
internal sealed class RandMax(double gamma) : Policy
{
    private static readonly Rand Rand = new();
    private static readonly Max Max = new();

    public override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        var choice = draws.Next() < gamma ? Rand.Choose(donor, ref draws) : Max.Choose(donor, ref draws);
        return choice.IsMatch ? choice with { Propensity = Propensity(donor, choice.Edge) } : choice;
    }

    /// <summary>The chance of picking an open edge.</summary>
    public double Propensity(in DonorDay donor, int edge)
    {
        var (best, ties) = donor.BestOpen();
        return (gamma / donor.CountOpen()) + (donor.Weights[edge] == best ? (1 - gamma) / ties : 0);
    }
}
