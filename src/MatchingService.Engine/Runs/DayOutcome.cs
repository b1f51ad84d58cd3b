using MatchingService.Core.Day;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>What the policies chose for all of a day's donors, with the day's counts.</summary>
internal sealed class DayOutcome(RegionDay day) : DayCounts(day), IDisposable
{
    private static readonly SpoolFormat<string> Ids = SpoolFormat.ById<string>(
        id => id,
        (writer, id) => writer.Write(id),
        reader => reader.ReadString()
    );

    public DayPicks Picks { get; } = new(day);

    /// <summary>Picks that gave way to an appeal at the commit. They count as skipped.</summary>
    public List<DisplacedPick> Displaced { get; } = [];

    /// <summary>What the baselines would have filled by tonight, for each of today's open dates with slots.</summary>
    public List<BaselineTally> BaselineTallies { get; } = [];

    /// <summary>
    /// The donors whose <see cref="Donor.RandNotifiedOn"/> becomes today, but for those of
    /// <see cref="PicksMarkRandTurns"/>.
    /// </summary>
    public SortedSpool<string> RandNotified { get; } = new(Ids);

    /// <summary>
    /// Whether storing a pick with a <see cref="Baseline.Attempt"/> sets that date too. It spares the donor's row a
    /// second update, for which its page has no room.
    /// </summary>
    public bool PicksMarkRandTurns { get; set; }

    public int DonorsSeen => Picks.Count + Skipped.Sum();

    public void Dispose()
    {
        Picks.Dispose();
        RandNotified.Dispose();
    }
}
