using MatchingService.Storage.Records;

namespace MatchingService.Engine.Imports.Recipients.Calendars;

/// <summary>
/// Takes the calendars' verdict on each date to the table <c>availability</c>. A calendar may close any date, but it
/// undoes only what a calendar did, and it repeats nothing that an operator has overruled.
/// </summary>
internal static class CalendarAvailability
{
    // An open date of unknown source is taken for the calendar's, and a closed one for an operator's. Both err toward
    // closed.
    private const string IsInherited = "(a.set_by IS NULL AND a.available IS TRUE)";

    private const string Available = $"""
        CASE WHEN a.available IS NULL OR {IsInherited} THEN d.available
            WHEN NOT d.is_news THEN a.available
            WHEN a.set_by = 'calendar' THEN d.available
            ELSE a.available AND d.available IS NOT FALSE END
        """;

    private const string OwnSlots = $"""
        CASE WHEN a.slots = d.former_slots THEN a.own_slots
            WHEN {IsInherited} AND a.slots > 0 AND (d.slots IS NOT NULL OR d.available IS NULL) THEN NULL
            ELSE a.slots END
        """;

    private const string Merged = $"""
        ({Available},
        CASE WHEN {Available} IS NULL THEN NULL
            WHEN {Available} IS DISTINCT FROM a.available OR {IsInherited} THEN 'calendar' ELSE a.set_by END,
        CASE WHEN {OwnSlots} = 0 THEN 0
            WHEN d.slots = d.former_slots THEN coalesce(a.slots, d.slots) ELSE coalesce(d.slots, {OwnSlots}) END,
        {OwnSlots})
        """;

    /// <summary>Makes <c>staged_dates</c> anew, with each date that the file lists or changes.</summary>
    public static async Task StageAsync(
        Staging staging,
        StoredEvents store,
        CalendarEdition file,
        CalendarRevision revision
    )
    {
        var touched = file
            .Dates.Concat(revision.Added)
            .Concat(revision.Removed)
            .Where(date => date.Date >= file.Today)
            .DistinctBy(DayOf)
            .ToList();
        var stored = await store.OnDatesOfAsync(touched);
        var before = stored.ToLookup(DayOf);
        var after = stored.Except(revision.Removed).Concat(revision.Added).ToLookup(DayOf);
        var lines = file.Contents.Events.ToDictionary(listed => listed.Key, listed => listed.Line);
        await staging.ExecuteAsync(
            """
            DROP TABLE staged_dates;
            CREATE TEMP TABLE staged_dates (
                row integer, recipient_id text COLLATE "C", date date, available boolean, slots integer,
                lost_session boolean, is_news boolean, former_slots integer,
                moved_to_recipient_id text COLLATE "C", moved_to_date date, is_new_move boolean) ON COMMIT DROP
            """
        );
        staging.Copy(
            "staged_dates",
            touched.Select(date =>
                (
                    Day: date,
                    Was: DateVerdict.Of(before[DayOf(date)]),
                    Is: DateVerdict.Of(after[DayOf(date)]),
                    FormerMove: DateVerdict.MoveOf(before[DayOf(date)]),
                    Move: DateVerdict.MoveOf(after[DayOf(date)])
                )
            ),
            ("row", date => lines.GetValueOrDefault(date.Day.Uid, 1)),
            ("recipient_id", date => date.Day.RecipientId),
            ("date", date => date.Day.Date),
            ("available", date => date.Is.Available),
            ("slots", date => date.Is.Slots),
            ("lost_session", date => date.Is.LostSession),
            ("is_news", date => date.Is != date.Was),
            ("former_slots", date => date.Was.Slots),
            ("moved_to_recipient_id", date => date.Move?.RecipientId),
            ("moved_to_date", date => date.Move?.Date),
            ("is_new_move", date => date.Move != date.FormerMove)
        );
        await staging.ExecuteAsync(
            """
            ANALYZE staged_dates;
            UPDATE staged_dates d SET available = false
            WHERE lost_session AND NOT EXISTS (SELECT FROM recipients r WHERE r.id = d.recipient_id AND r.kind = 'static')
            """
        );
    }

    // One statement, so that the triggers which cancel notifications see only the final state.
    public static async Task<int> MergeAsync(Staging staging)
    {
        var written = await staging.ExecuteAsync(
            $"""
            WITH changed AS (
                UPDATE availability a SET (available, set_by, slots, own_slots) = {Merged} FROM staged_dates d
                WHERE a.recipient_id = d.recipient_id AND a.date = d.date
                    AND (a.available, a.set_by, a.slots, a.own_slots) IS DISTINCT FROM {Merged})
            INSERT INTO availability (recipient_id, date, available, set_by, slots)
            SELECT * FROM (
                SELECT recipient_id, date, available, 'calendar', slots FROM staged_dates d
                WHERE available IS NOT NULL
                    AND NOT EXISTS (SELECT FROM availability a WHERE a.recipient_id = d.recipient_id AND a.date = d.date)
                ORDER BY recipient_id, date) AS fresh
            """
        );
        await staging.ExecuteAsync(
            """
            UPDATE availability a SET (moved_to_recipient_id, moved_to_date) = (
                SELECT d.moved_to_recipient_id, d.moved_to_date FROM recipients p, recipients target
                WHERE p.id = d.recipient_id AND target.id = d.moved_to_recipient_id AND target.region_id = p.region_id
                    AND NOT recipient_is_open(p, a, a.date, a.date))
            FROM staged_dates d WHERE d.is_new_move AND a.recipient_id = d.recipient_id AND a.date = d.date;

            DELETE FROM availability a USING staged_dates d
            WHERE a.recipient_id = d.recipient_id AND a.date = d.date AND d.available IS NULL
                AND (a.probability, a.available, a.slots, a.hours, a.moved_to_date) IS NULL
            """
        );
        return written;
    }

    private static (string, DateOnly) DayOf(EventDate date) => (date.RecipientId, date.Date);
}
