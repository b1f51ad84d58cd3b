using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

internal static class AvailabilityWriter
{
    /// <summary>Writes in the caller's transaction. Where ranges overlap, the shorter one has the last word.</summary>
    /// <returns>The dates that were named, as they now stand.</returns>
    /// <exception cref="BadMoveException">The transaction must not commit.</exception>
    public static async Task<List<AvailabilityDay>> PutAsync(
        MatchingDb db,
        string recipientId,
        IReadOnlyList<Changes<AvailabilityEntry>> changes,
        DateTimeOffset now
    )
    {
        var recipient = await db.LockRecipientAsync(recipientId)
            ?? throw new OutOfScopeException($"{db.Caller.ScopeText}, and '{recipientId}' has just moved away.");
        var entries = changes.Select(entry => (Changes: entry, Range: entry.Over(null).Range())).ToList();
        var dates = entries.SelectMany(entry => entry.Range.Dates()).Distinct().ToList();
        var days = await db
            .Availability.FromSql(
                $"SELECT * FROM availability WHERE recipient_id = {recipientId} AND date = ANY({dates}) FOR UPDATE"
            )
            .AsNoTracking()
            .ToDictionaryAsync(day => day.Date);
        var movesBefore = days.Values.Select(MoveOf).ToHashSet();
        foreach (var (entry, range) in entries.OrderByDescending(entry => entry.Range.CountDays()))
        {
            foreach (var date in range.Dates())
            {
                days[date] = Apply(entry, days.GetValueOrDefault(date), recipientId, date);
            }
        }

        var kept = days.Values.Where(SaysSomething).OrderBy(day => day.Date).ToList();
        var cleared = dates.FindAll(date => !SaysSomething(days[date]));
        await StoreAsync(db, recipientId, kept, cleared);
        if (kept.FindAll(day => day.MovedToDate is not null && !movesBefore.Contains(MoveOf(day))) is [_, ..] moved)
        {
            await MoveCheck.RequireAsync(db, recipient, moved, now);
        }

        // A trigger takes the move from a date that has reopened.
        return await ReadAsync(db, recipientId, dates);
    }

    public static Task<List<AvailabilityDay>> ReadAsync(MatchingDb db, string recipientId, List<DateOnly> dates) =>
        db
            .Availability.AsNoTracking()
            .Where(day => day.RecipientId == recipientId && dates.Contains(day.Date))
            .OrderBy(day => day.Date)
            .ToListAsync();

    private static (DateOnly, string?, DateOnly?) MoveOf(AvailabilityDay day) =>
        (day.Date, day.MovedToRecipientId, day.MovedToDate);

    private static bool SaysSomething(AvailabilityDay day) =>
        day is not { Probability: null, Available: null, Slots: null, Hours: null, MovedToDate: null };

    private static AvailabilityDay Apply(
        Changes<AvailabilityEntry> changes,
        AvailabilityDay? stored,
        string recipientId,
        DateOnly date
    )
    {
        var entry = changes.Over(stored is null ? null : AvailabilityEntry.Of(stored));
        var move = changes.Gives(nameof(entry.MovedTo)) ? changes.Over(null).MovedTo : entry.MovedTo;
        return new AvailabilityDay
        {
            RecipientId = recipientId,
            Date = date,
            Probability = entry.Probability,
            Available = entry.Available,
            Slots = entry.Slots,
            Hours = entry.Hours,
            MovedToRecipientId = move is null ? null : move.RecipientId ?? recipientId,
            MovedToDate = move is null ? null : move.Date ?? date,
            SetBy =
                entry.Available is null ? null
                : changes.Gives(nameof(entry.Available)) ? Source.Operator
                : stored?.SetBy,
        };
    }

    // One statement, so that the triggers which cancel notifications see only the final state.
    private static Task<int> StoreAsync(
        MatchingDb db,
        string recipientId,
        List<AvailabilityDay> kept,
        List<DateOnly> cleared
    )
    {
        var dates = kept.ConvertAll(day => day.Date);
        var probabilities = kept.ConvertAll(day => day.Probability);
        var realizations = kept.ConvertAll(day => day.Available);
        var slots = kept.ConvertAll(day => day.Slots);
        var sources = kept.ConvertAll(day => day.SetBy?.ToText());
        var hours = kept.ConvertAll(day => day.Hours);
        var newPlaces = kept.ConvertAll(day => day.MovedToRecipientId);
        var newDates = kept.ConvertAll(day => day.MovedToDate);
        return db.Database.ExecuteSqlAsync(
            $"""
            WITH cleared AS (DELETE FROM availability WHERE recipient_id = {recipientId} AND date = ANY({cleared}))
            INSERT INTO availability (recipient_id, date, probability, available, slots, set_by, hours, moved_to_recipient_id, moved_to_date)
            SELECT {recipientId}, * FROM unnest({dates}, {probabilities}, {realizations}, {slots}, {sources}, {hours}, {newPlaces}, {newDates})
            ON CONFLICT (recipient_id, date) DO UPDATE SET
                probability = excluded.probability, available = excluded.available, slots = excluded.slots,
                set_by = excluded.set_by, hours = excluded.hours,
                moved_to_recipient_id = excluded.moved_to_recipient_id, moved_to_date = excluded.moved_to_date
            """
        );
    }
}
