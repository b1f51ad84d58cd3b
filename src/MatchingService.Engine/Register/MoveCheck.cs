using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

/// <summary>What a PUT and an import both ask of a move.</summary>
internal static class MoveCheck
{
    public const string NeedsClosedDate = "belongs to a closed date: set available to false";

    /// <param name="regionOfTarget">Null where the caller has no such recipient.</param>
    /// <returns>What is wrong with it, to follow the field's name; null for nothing.</returns>
    public static string? FaultOf(
        (string RecipientId, DateOnly Date) from,
        (string RecipientId, DateOnly Date) to,
        string regionId,
        string? regionOfTarget,
        DateOnly today
    ) =>
        regionOfTarget is null ? $"must name a recipient, and there is no '{to.RecipientId}'"
        : regionOfTarget != regionId
            ? $"must stay in the region '{regionId}', and '{to.RecipientId}' is in '{regionOfTarget}'"
        : to == from ? "must name another recipient or another date, and not the date itself"
        : to.Date < today ? $"must not be in the past, and {to.Date:O} is"
        : null;

    /// <summary>Checks moves that the caller's transaction has just stored.</summary>
    /// <exception cref="BadMoveException">One is at fault.</exception>
    public static async Task RequireAsync(
        MatchingDb db,
        Recipient recipient,
        List<AvailabilityDay> moved,
        DateTimeOffset now
    )
    {
        var targets = moved.ConvertAll(day => day.MovedToRecipientId);
        var dates = moved.ConvertAll(day => day.Date);
        var regions = await db
            .Recipients.Where(one => targets.Contains(one.Id))
            .ToDictionaryAsync(one => one.Id, one => one.RegionId);
        var today = (await db.Regions.SingleAsync(region => region.Id == recipient.RegionId)).DateAt(now);
        var open = await db
            .Database.SqlQuery<DateOnly>(
                $"""
                SELECT date FROM availability a JOIN recipients p ON p.id = recipient_id
                WHERE p.id = {recipient.Id} AND date = ANY({dates}) AND recipient_is_open(p, a, date, date)
                """
            )
            .ToListAsync();
        foreach (var day in moved)
        {
            var to = (day.MovedToRecipientId!, day.MovedToDate!.Value);
            var fault = FaultOf(
                (recipient.Id, day.Date),
                to,
                recipient.RegionId,
                regions.GetValueOrDefault(to.Item1),
                today
            ) ?? (open.Contains(day.Date) ? NeedsClosedDate : null);
            if (fault is not null)
            {
                throw new BadMoveException(day.Date, fault);
            }
        }
    }
}

/// <summary>It ends the transaction, since only the stored dates show whether a move is right.</summary>
internal sealed class BadMoveException(DateOnly date, string fault) : Exception(fault)
{
    public DateOnly Date => date;
}
