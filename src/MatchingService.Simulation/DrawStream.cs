using MatchingService.Core.Policies;
using MathNet.Numerics.Distributions;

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
    Keenness,
    Decay,
    UsualSite,
    UnpromptedDay,
    UnpromptedVisit,
    Answer,
    DemandOfWeek,
    DemandOfDay,
    DemandOfGroup,
}

internal static class DrawStreams
{
    public static Draws For(this DrawStream stream, ulong seed, int index) => new(seed, (ulong)index, (int)stream);

    public static Draws For(this DrawStream stream, ulong seed, int index, int day) =>
        new(seed ^ ((ulong)stream << 56), (ulong)index, day);

    /// <summary>With a mean of 1.</summary>
    public static double NextExponential(this ref Draws draws) => -Math.Log(1 - draws.Next());

    /// <summary>With a median of 1.</summary>
    public static double NextLogNormal(this ref Draws draws, double spread) =>
        Math.Exp(spread * Normal.InvCDF(0, 1, draws.Next()));

    public static int NextPoisson(this ref Draws draws, double mean)
    {
        var count = 0;
        while ((mean -= draws.NextExponential()) > 0)
        {
            count++;
        }

        return count;
    }

    /// <summary>A position, with a chance in proportion to its weight.</summary>
    public static int NextWeighted(this ref Draws draws, double[] weights)
    {
        var left = draws.Next() * weights.Sum();
        var at = Array.FindIndex(weights, weight => (left -= weight) < 0);
        return at >= 0 ? at : Array.FindLastIndex(weights, weight => weight > 0);
    }
}
