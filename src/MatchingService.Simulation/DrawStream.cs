using MatchingService.Core.Policies;

namespace MatchingService.Simulation;

/// <summary>Each use of randomness has its own stream, so one more donor or trial changes none of the others.</summary>
internal enum DrawStream
{
    Availability,
    Policy,
    Cluster,
    DonorPlace,
    RecipientPlace,
    DonorTraits,
    RecipientTraits,
    RecipientKind,
    BloodGroup,
    Eagerness,
    Decay,
}

internal static class DrawStreams
{
    public static Draws For(this DrawStream stream, ulong seed, int index) => new(seed, (ulong)index, (int)stream);
}
