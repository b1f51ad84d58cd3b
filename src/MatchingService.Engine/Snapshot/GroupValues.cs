using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using MatchingService.Tables;

namespace MatchingService.Engine.Snapshot;

/// <summary>What an action by a donor of each blood group is worth on one date, by the region's stock.</summary>
internal sealed class GroupValues
{
    private readonly double[] values = [.. Enum.GetValues<BloodGroup>().Select(_ => 1.0)];

    public GroupValues(Region region, DateOnly date, IReadOnlyList<StockLevel> stock)
    {
        foreach (var level in stock)
        {
            values[(int)level.BloodType] = level.ValueOn(date, region);
        }

        var stale = stock.Where(level => level.IsStaleOn(date)).Select(level => level.BloodType).Order().ToList();
        if (stale.Count > 0)
        {
            Warning =
                $"The stock of {string.Join(", ", stale.Select(BloodGroupText.Format))} is more than "
                + $"{StockLevel.HoldsForDays} days old, and is ignored. Report it with PUT /regions/{{id}}/stock.";
        }
    }

    /// <summary>Names the groups whose stock is stale; null where none is.</summary>
    public string? Warning { get; }

    /// <summary>By the group's number.</summary>
    public IReadOnlyList<double> All => values;

    /// <summary>Whether every group has the value 1, as where there is no stock.</summary>
    public bool AreAllOne => values.All(value => value == 1);

    /// <returns>1 for an unknown group.</returns>
    public double Of(BloodGroup? group) => group is { } known ? values[(int)known] : 1;
}
