using MatchingService.Core.Statistics;

namespace MatchingService.Core.Tests.Statistics;

/// <summary>
/// An arm whose donors are notified weekly and tallied in 64 groups. An action takes up to three days to arrive.
/// </summary>
/// <param name="keen">The chance of action of one donor in ten.</param>
/// <param name="others">That of the rest.</param>
internal sealed class SyntheticArm(Random random, int donors, double keen, double others)
{
    private const int K = 7,
        Groups = 64,
        MaxDelay = 3;

    private readonly double[] chances =
    [
        .. Enumerable.Range(0, donors).Select(_ => random.Next(10) == 0 ? keen : others),
    ];
    private readonly int[] groupOf = [.. Enumerable.Range(0, donors).Select(_ => random.Next(Groups))];
    private readonly Proportion[] groups = new Proportion[Groups];
    private readonly PriorityQueue<int, int> arriving = new();

    /// <returns>What a report would see at the end of the day.</returns>
    public GroupedRate Play(int day)
    {
        for (var donor = day % K; donor < donors; donor += K)
        {
            groups[groupOf[donor]] += new Proportion(0, 1);
            if (random.NextDouble() < chances[donor])
            {
                arriving.Enqueue(groupOf[donor], day + random.Next(MaxDelay + 1));
            }
        }

        while (arriving.TryPeek(out _, out var due) && due <= day)
        {
            groups[arriving.Dequeue()] += new Proportion(1, 0);
        }

        return GroupedRate.Of(groups);
    }
}
