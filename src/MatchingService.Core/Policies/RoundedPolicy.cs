using System.Runtime.CompilerServices;

namespace MatchingService.Core.Policies;

/// <summary>
/// A policy that states each donor's chances, so that a day can round them together. Each recipient then gets what the
/// chances add up to, where independent draws would miss it by the square root of its notifications.
/// </summary>
internal abstract class RoundedPolicy : Policy
{
    /// <summary>Writes the chance of each edge, and then that of no notification. They add up to 1.</summary>
    public abstract void WriteChances(in DonorDay donor, Span<double> chances);

    /// <summary>An independent draw, for a donor who is not rounded with the others.</summary>
    public sealed override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        var chances = donor.Degree < 256 ? stackalloc double[donor.Degree + 1] : new double[donor.Degree + 1];
        WriteChances(donor, chances);
        return Draw(chances, draws.Next());
    }

    /// <param name="chances">As <see cref="WriteChances"/> lays them out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Choice Draw(ReadOnlySpan<double> chances, double uniform)
    {
        var lastPossible = chances.LastIndexOfAnyExcept(0);
        var chosen = 0;
        while (chosen < lastPossible && uniform >= chances[chosen])
        {
            uniform -= chances[chosen++];
        }

        return chosen == chances.Length - 1 ? Choice.None : new Choice(chosen, chances[chosen]);
    }
}
