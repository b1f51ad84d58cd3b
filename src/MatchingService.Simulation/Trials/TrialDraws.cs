using MatchingService.Core.Planning;

namespace MatchingService.Simulation.Trials;

/// <summary>
/// Each trial's randomness, as a function of the seed and the trial's number, so every policy meets the same.
/// </summary>
internal sealed class TrialDraws(MatchingProblem problem, SimulationOptions options)
{
    public bool IsSameEveryTrial { get; } =
        options.Realization == Realization.Fixed
        || Array.TrueForAll(problem.Probability, probability => probability is 0 or 1);

    /// <summary>p̂_vt, each 0 or 1, laid out like <see cref="MatchingProblem.Probability"/>.</summary>
    public double[] Availability(int trial)
    {
        var draws = DrawStream.Availability.For(options.Seed, IsSameEveryTrial ? 0 : trial);
        return Array.ConvertAll(problem.Probability, probability => draws.Next() < probability ? 1.0 : 0);
    }

    public ulong PolicySeed(int trial) => (ulong)(DrawStream.Policy.For(options.Seed, trial).Next() * (1UL << 53));
}
