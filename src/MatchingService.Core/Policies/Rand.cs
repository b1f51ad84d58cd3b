namespace MatchingService.Core.Policies;

/// <summary>Any open recipient, each as likely as the next.</summary>
internal sealed class Rand : Policy
{
    public override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        var open = donor.CountOpen();
        return open == 0 ? Choice.None : new Choice(donor.OpenEdgeAt(draws.NextIndex(open)), 1.0 / open);
    }
}
