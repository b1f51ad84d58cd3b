namespace MatchingService.Core.Impact;

/// <summary>
/// Who gets no routine invitation. A region's donors fall into equal random groups, and its share holds out the first
/// of them. So a greater share keeps everybody whom a smaller one held out. The twins are in <c>Storage/Schema/Impact</c>.
/// </summary>
internal static class Holdout
{
    public const int Groups = 1_000;

    private const ulong Seed = 7_130_517;

    /// <summary>Stored figures depend on it, so it never changes. The region's id is the salt.</summary>
    public static int GroupOf(string regionId, string donorId) =>
        (int)((PostgresHash.Of($"{regionId}/{donorId}", Seed) & long.MaxValue) % Groups);

    /// <summary>How many groups a share holds out.</summary>
    public static int GroupsIn(double share) => (int)Math.Floor((share * Groups) + 0.5);

    public static bool Contains(string regionId, string donorId, double share) =>
        share > 0 && GroupOf(regionId, donorId) < GroupsIn(share);
}
