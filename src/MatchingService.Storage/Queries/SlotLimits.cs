using System.Text.Json;
using MatchingService.Core.Filling;

namespace MatchingService.Storage.Queries;

/// <summary>A date with slots, and how full it was when its notifications were chosen.</summary>
internal readonly record struct LimitedDate(string RecipientId, DateOnly Date, DateFill Fill);

/// <summary>
/// Tells <c>require_room</c> what was learnt, so that it holds the same limits as the choice did. The slots, the
/// notifications and the bookings it reads for itself, as they are at the commit.
/// </summary>
internal static class SlotLimits
{
    /// <summary>They hold until the caller's transaction ends.</summary>
    public static async Task StateAsync(MatchingDb db, IEnumerable<LimitedDate> dates, CancellationToken cancellation)
    {
        var terms = dates
            .Where(one => one.Fill is not { LimitOffset: 0, Yield: 1, Bookings: 0 })
            .ToDictionary(
                one => $"{one.Date:O}{one.RecipientId}",
                one => new[] { one.Fill.LimitOffset, one.Fill.Yield, one.Fill.Bookings }
            );
        if (terms.Count > 0)
        {
            var json = JsonSerializer.Serialize(terms);
            await db.Database.ExecuteSqlAsync($"SELECT set_config('matching.slot_limits', {json}, true)", cancellation);
        }
    }
}
