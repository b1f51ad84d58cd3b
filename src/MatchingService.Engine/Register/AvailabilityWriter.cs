using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

internal static class AvailabilityWriter
{
    /// <summary>Where ranges overlap, the shorter one has the last word.</summary>
    /// <returns>The dates that were named, as they now stand.</returns>
    public static Task<List<AvailabilityDay>> PutAsync(
        MatchingDb db,
        string recipientId,
        IReadOnlyList<Changes<AvailabilityEntry>> changes
    ) =>
        db.InTransactionAsync(async () =>
        {
            _ = await db.LockRecipientAsync(recipientId)
                ?? throw new OutOfScopeException($"{db.Caller.ScopeText}, and '{recipientId}' has just moved away.");
            var entries = changes.Select(entry => (Changes: entry, Range: entry.Over(null).Range())).ToList();
            var dates = entries.SelectMany(entry => entry.Range.Dates()).Distinct().ToList();
            var days = await db
                .Availability.FromSql(
                    $"SELECT * FROM availability WHERE recipient_id = {recipientId} AND date = ANY({dates}) FOR UPDATE"
                )
                .AsNoTracking()
                .ToDictionaryAsync(day => day.Date);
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
            return kept;
        });

    private static bool SaysSomething(AvailabilityDay day) =>
        day is not { Probability: null, Available: null, Slots: null };

    private static AvailabilityDay Apply(
        Changes<AvailabilityEntry> changes,
        AvailabilityDay? stored,
        string recipientId,
        DateOnly date
    )
    {
        var entry = changes.Over(stored is null ? null : AvailabilityEntry.Of(stored));
        return new AvailabilityDay
        {
            RecipientId = recipientId,
            Date = date,
            Probability = entry.Probability,
            Available = entry.Available,
            Slots = entry.Slots,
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
        return db.Database.ExecuteSqlAsync(
            $"""
            WITH cleared AS (DELETE FROM availability WHERE recipient_id = {recipientId} AND date = ANY({cleared}))
            INSERT INTO availability (recipient_id, date, probability, available, slots, set_by)
            SELECT {recipientId}, * FROM unnest({dates}, {probabilities}, {realizations}, {slots}, {sources})
            ON CONFLICT (recipient_id, date) DO UPDATE SET
                probability = excluded.probability, available = excluded.available, slots = excluded.slots,
                set_by = excluded.set_by
            """
        );
    }
}
