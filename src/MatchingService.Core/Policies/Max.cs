namespace MatchingService.Core.Policies;

/// <summary>The open recipient of greatest weight, with ties settled at random.</summary>
internal sealed class Max : Policy
{
    public override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        var (best, ties) = donor.BestOpen();
        return ties == 0 ? Choice.None : new Choice(donor.OpenEdgeAt(draws.NextIndex(ties), best), 1.0 / ties);
    }

    public override double Priority(in DonorDay donor) => donor.BestOpen().Weight;
}
