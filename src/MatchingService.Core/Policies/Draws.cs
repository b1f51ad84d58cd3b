namespace MatchingService.Core.Policies;

/// <summary>
/// Random numbers that depend on the seed, the donor and the day alone (SplitMix64), so a retry or another thread
/// count makes the same choices.
/// </summary>
internal struct Draws
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    private ulong state;

    public Draws(ulong seed, ulong donor, int day)
    {
        var donorState = Mix(Mix(seed + Step) ^ donor);
        state = Mix(donorState + (Step * (ulong)(day + 1L)));
    }

    /// <summary>A hash of an id that is the same in every process and release (FNV-1a, then mixed).</summary>
    public static ulong Hash(ReadOnlySpan<char> id)
    {
        var hash = 0xCBF29CE484222325;
        foreach (var character in id)
        {
            hash = (hash ^ character) * 0x100000001B3;
        }

        return Mix(hash);
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double Next() => ToUnit(Mix(state += Step));

    /// <summary>Uniform among 0 to <paramref name="count"/> − 1.</summary>
    public int NextIndex(int count) => (int)(Next() * count);

    private static double ToUnit(ulong bits) => (bits >> 11) * (1.0 / (1UL << 53));

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
