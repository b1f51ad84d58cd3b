using System.Runtime.InteropServices;
using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>Counts the due donors, and by <see cref="DonorCell"/> those who have no recipient in range.</summary>
internal sealed class ReachCount
{
    public int Due { get; private set; }
    public Dictionary<int, int> Unreached { get; } = [];

    public void Add(GeoPoint donor, bool anyInRange)
    {
        Due++;
        if (!anyInRange)
        {
            AddUnreached(DonorCell.Of(donor), 1);
        }
    }

    public void Add(ReachCount block)
    {
        Due += block.Due;
        foreach (var (cell, donors) in block.Unreached)
        {
            AddUnreached(cell, donors);
        }
    }

    private void AddUnreached(int cell, int donors) =>
        CollectionsMarshal.GetValueRefOrAddDefault(Unreached, cell, out _) += donors;
}
