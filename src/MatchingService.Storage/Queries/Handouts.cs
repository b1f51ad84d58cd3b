using MatchingService.Storage.Records;
using NpgsqlTypes;

namespace MatchingService.Storage.Queries;

/// <summary>Keeps track of the notifications that may have been sent with no ack. See <see cref="Handout"/>.</summary>
internal static class Handouts
{
    /// <summary>The claim has its rows locked, so a closing waits for it and then sees this.</summary>
    /// <param name="ids">In order.</param>
    public static void AddClaimed(MatchingDb db, Guid batchId, Guid[] ids)
    {
        if (ids.Length > 0)
        {
            db.Add(new Handout { BatchId = batchId, Numbers = RangesOf(ids) });
        }
    }

    /// <summary>Call it before the page is answered, outside any transaction.</summary>
    /// <param name="ids">In order within each batch.</param>
    public static async Task AddListedAsync(MatchingDb db, IEnumerable<Guid> ids)
    {
        foreach (var batch in ids.GroupBy(RunIds.RunOf))
        {
            Guid[] own = [.. batch];
            await db.Database.ExecuteSqlAsync($"SELECT hand_out({batch.Key}, {own}, {RangesOf(own)})");
        }
    }

    private static NpgsqlRange<int>[] RangesOf(Guid[] ids) =>
        [
            .. ids.Select(RunIds.NumberOf)
                .Index()
                .GroupBy(number => number.Item - number.Index, number => number.Item)
                .Select(run => new NpgsqlRange<int>(run.First(), run.Last())),
        ];
}
