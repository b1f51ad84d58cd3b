using MatchingService.Core.Day;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// What a day adds up over some donors, with what <c>rand</c> and <c>max</c> would have given in expectation. Its size
/// does not depend on the donors, and each thread has its own.
/// </summary>
internal class DayCounts(RegionDay day)
{
    /// <summary>A count for each <see cref="SkipReason"/>.</summary>
    public int[] Skipped { get; } = new int[Enum.GetValues<SkipReason>().Length];

    /// <summary>The <see cref="RegionDay.LedgerRows"/> of first tries, which give the fair shares, and then of retries.</summary>
    public Baselines Baselines { get; set; } = new(2 * day.Arms.Count, day.Recipients.Length);

    public ReachCount Reach { get; private set; } = new();

    /// <summary>For each arm, how many donors <c>rand</c> would have notified today.</summary>
    public int[] Due { get; } = new int[day.Arms.Count];

    public UnscoredEdges Unscored { get; private set; } = new(day);

    public void Add(DayCounts part)
    {
        Unscored.Add(part.Unscored);
        AddTo(Skipped, part.Skipped);
        AddTo(Due, part.Due);
        Baselines.Add(part.Baselines);
        Reach.Add(part.Reach);
    }

    /// <summary>Takes in the counts of a pool, of which these donors were a part.</summary>
    /// <param name="pool">It has skipped none of these.</param>
    public void Widen(DayCounts pool)
    {
        AddTo(Skipped, pool.Skipped);
        (Reach, Unscored) = (pool.Reach, pool.Unscored);
    }

    private static void AddTo(int[] total, int[] part)
    {
        for (var index = 0; index < total.Length; index++)
        {
            total[index] += part[index];
        }
    }
}
