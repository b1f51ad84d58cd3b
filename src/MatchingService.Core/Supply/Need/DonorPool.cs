using MatchingService.Core.Policies;

namespace MatchingService.Core.Supply.Need;

/// <summary>
/// The donors who may be asked today, each in a few numbers. The order in which they are added has no bearing on the day.
/// One thread at a time may add.
/// </summary>
internal sealed class DonorPool(Purposes purposes, FairnessTerms fairness)
{
    /// <summary>By <see cref="PlaceOf"/>.</summary>
    public static readonly StockGroup?[] AllGroups = [null, .. Enum.GetValues<StockGroup>().Cast<StockGroup?>()];

    /// <summary>Keeps every share above 0, whatever a model says.</summary>
    private const float LeastWeight = 1e-9f;

    private readonly List<PoolEntry> entries = [];
    private readonly List<PoolEdge>[] options =
    [
        .. Enumerable.Range(0, Purposes.Products).Select(_ => new List<PoolEdge>()),
    ];
    private readonly GroupCount[] groups = new GroupCount[AllGroups.Length];

    public Purposes Purposes => purposes;

    public FairnessTerms Fairness => fairness;

    public IReadOnlyList<PoolEntry> Entries => entries;

    /// <summary>By <see cref="PlaceOf"/>.</summary>
    public IReadOnlyList<GroupCount> Groups => groups;

    /// <summary>A group's place in lists that start with the donors of unknown group.</summary>
    public static int PlaceOf(StockGroup? group) => (int?)group + 1 ?? 0;

    /// <summary>Says that some groups' donors of so many more days' turns are being added.</summary>
    public void AddTurns(IEnumerable<StockGroup?> ofGroups, int turns)
    {
        foreach (var group in ofGroups)
        {
            groups[PlaceOf(group)].Turns += turns;
        }
    }

    /// <summary>Counts a donor whom only the gap since their last message bars.</summary>
    public void AddResting(StockGroup? group) => groups[PlaceOf(group)].Resting++;

    /// <summary>Counts a donor whom nothing bars, but who cannot be asked today: their first day is to come, say.</summary>
    public void AddWaiting(StockGroup? group) => groups[PlaceOf(group)].Free++;

    /// <param name="seen">With at least one open recipient.</param>
    public void Add(in PoolDonor donor, in DonorDay seen)
    {
        AddWaiting(donor.Group);
        Span<float> best = stackalloc float[Purposes.Products];
        for (var edge = 0; edge < seen.Degree; edge++)
        {
            var (purpose, weight) = (
                purposes.Of(seen.Recipients[edge]),
                Math.Max(LeastWeight, (float)seen.Weights[edge])
            );
            if (seen.IsOpen(edge) && Purposes.IsDrive(purpose))
            {
                entries.Add(new(donor, purpose, Options: [], weight, IsFirstChoice: false));
            }
            else if (seen.IsOpen(edge))
            {
                options[purpose].Add(new(seen.Recipients[edge], weight));
                best[purpose] = Math.Max(best[purpose], weight);
            }
        }

        for (var purpose = 0; purpose < best.Length; purpose++)
        {
            if (best[purpose] > 0)
            {
                var isFirst = !best.ContainsAnyExceptInRange(0, best[purpose]);
                entries.Add(new(donor, purpose, [.. options[purpose]], best[purpose], isFirst));
                options[purpose].Clear();
            }
        }
    }
}

/// <summary>The donors of one group who were read, and whom no rule but the gap bars.</summary>
/// <param name="Turns">How many days' turns they are.</param>
internal record struct GroupCount(int Turns, int Free, int Resting)
{
    public readonly int Able => Free + Resting;

    public readonly double InOneTurn => Turns > 0 ? (double)Able / Turns : 0;
}
