using System.Numerics;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// What the policies chose for some donors, and what <c>rand</c> and <c>max</c> would have given in expectation.
/// </summary>
internal sealed class DayOutcome(RegionDay day) : IDisposable
{
    private static readonly SpoolFormat<string> Ids = new(
        id => id,
        (writer, id) => writer.Write(id),
        reader => reader.ReadString()
    );

    public DayPicks Picks { get; } = new(day);

    /// <summary>Picks that gave way to an appeal at the commit. They count as skipped.</summary>
    public List<DisplacedPick> Displaced { get; } = [];

    /// <summary>A count for each <see cref="SkipReason"/>.</summary>
    public int[] Skipped { get; } = new int[Enum.GetValues<SkipReason>().Length];

    /// <summary>On first tries. Each recipient's fair share comes from these.</summary>
    public Baselines Baselines { get; } = new(day.Arms.Count * day.Recipients.Length);

    /// <summary>On retries of failed sends.</summary>
    public Baselines RetryBaselines { get; } = new(day.Arms.Count * day.Recipients.Length);

    /// <summary>What the baselines would have filled by tonight, for each of today's open dates with slots.</summary>
    public List<BaselineTally> BaselineTallies { get; } = [];

    public ReachCount Reach { get; } = new();

    /// <summary>The donors whose <see cref="Donor.RandNotifiedOn"/> becomes today.</summary>
    public SortedSpool<string> RandNotified { get; } = new(Ids);

    /// <summary>For each arm, how many donors <c>rand</c> would have notified today.</summary>
    public int[] Due { get; } = new int[day.Arms.Count];

    public UnscoredEdges Unscored { get; } = new(day);

    public int DonorsSeen => Picks.Count + Skipped.Sum();

    public int LedgerIndex(int arm, int recipient) => (arm * day.Recipients.Length) + recipient;

    public void Add(DayOutcome block)
    {
        foreach (var pick in block.Picks.All())
        {
            Picks.Add(pick);
        }

        Unscored.Add(block.Unscored);
        RandNotified.AddRange(block.RandNotified.All());
        AddTo(Skipped, block.Skipped);
        AddTo(Due, block.Due);
        Baselines.Add(block.Baselines);
        RetryBaselines.Add(block.RetryBaselines);
        Reach.Add(block.Reach);
    }

    public void Dispose()
    {
        Picks.Dispose();
        RandNotified.Dispose();
    }

    private static void AddTo<T>(T[] total, T[] part)
        where T : INumber<T>
    {
        for (var index = 0; index < total.Length; index++)
        {
            total[index] += part[index];
        }
    }
}
