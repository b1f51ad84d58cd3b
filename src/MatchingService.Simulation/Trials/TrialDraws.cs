using MatchingService.Simulation.Scenarios;

namespace MatchingService.Simulation.Trials;

/// <summary>
/// Each trial's randomness, as a function of the seed and the trial's number, so every policy meets the same.
/// </summary>
internal sealed class TrialDraws(double[] chances, SimulationOptions options)
{
    public bool IsSameEveryTrial { get; } =
        options.Realization == Realization.Fixed || Array.TrueForAll(chances, probability => probability is 0 or 1);

    /// <summary>p̂_vt, each 0 or 1, laid out like <see cref="Scenario.Availability"/>.</summary>
    public double[] Availability(int trial)
    {
        var draws = DrawStream.Availability.For(options.Seed, IsSameEveryTrial ? 0 : trial);
        return Array.ConvertAll(chances, probability => draws.Next() < probability ? 1.0 : 0);
    }

    public ulong PolicySeed(int trial) => (ulong)(DrawStream.Policy.For(options.Seed, trial).Next() * (1UL << 53));
}
