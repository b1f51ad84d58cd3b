using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Imports.Recipients.Calendars;

/// <summary>Reads and writes the dates of events, at the recipients that the caller reaches.</summary>
internal sealed class StoredEvents(Staging staging)
{
    private MatchingDb Db => staging.Db;

    public Task<List<EventDate>> OfEventsAsync(IEnumerable<string> uids) =>
        ReadAsync(Db.EventDates.FromSql($"SELECT * FROM event_dates WHERE uid IN (SELECT unnest({uids.ToList()}))"));

    /// <summary>The dates of all events at the same recipients on the same days as these.</summary>
    public Task<List<EventDate>> OnDatesOfAsync(List<EventDate> dates)
    {
        var recipients = dates.ConvertAll(date => date.RecipientId);
        var days = dates.ConvertAll(date => date.Date);
        return ReadAsync(
            Db.EventDates.FromSql(
                $"SELECT * FROM event_dates WHERE (recipient_id, date) IN (SELECT * FROM unnest({recipients}, {days}))"
            )
        );
    }

    public Task<List<EventDate>> PlannedInAsync(List<Guid> calendars, DateOnly from) =>
        ReadAsync(
            Db.EventDates.Where(date =>
                calendars.Contains(date.CalendarId) && date.State == EventState.Planned && date.Date >= from
            )
        );

    /// <summary>
    /// The calendars of a file that shares no event with any. A name is weak evidence, since Outlook calls them all
    /// "Calendar". So it counts only at the file's own places, or where just one calendar bears it.
    /// </summary>
    public async Task<List<Guid>> CalendarsLikeAsync(CalendarEdition file)
    {
        var name = file.Contents.Name;
        var isWhole = file.Query.IsWhole == true;
        List<string> places = [.. file.Recipients.Append(file.Query.Place).OfType<string>()];
        var coming = InScope(Db.EventDates).Where(date => date.Date >= file.Today && date.State == EventState.Planned);
        var alike = places.Count > 0 ? coming.Where(date => places.Contains(date.RecipientId)) : coming;
        if (name is null && (!isWhole || places.Count == 0))
        {
            return [];
        }

        var found = await alike
            .Where(date => name == null || date.CalendarName == name)
            .Select(date => date.CalendarId)
            .Distinct()
            .ToListAsync(staging.Cancellation);
        return places.Count > 0 || found.Count == 1 ? found : [];
    }

    public Task<bool> WasLoadedAsync(string digest) =>
        Db.LoadedCalendars.AnyAsync(loaded => loaded.Digest == digest, staging.Cancellation);

    /// <summary>Remembers the file, in each region that has one of <c>staged_dates</c>.</summary>
    public Task RememberAsync(string digest) =>
        staging.ExecuteAsync(
            """
            INSERT INTO loaded_calendars (digest, region_id, loaded_on)
            SELECT DISTINCT $1, region_id, utc_today() FROM recipients WHERE id IN (SELECT recipient_id FROM staged_dates)
            ON CONFLICT (digest, region_id) DO UPDATE SET loaded_on = excluded.loaded_on
            """,
            digest
        );

    public async Task ReplaceAsync(List<EventDate> removed, List<EventDate> added)
    {
        await staging.ExecuteAsync("DELETE FROM event_dates WHERE id = ANY($1)", removed.ConvertAll(date => date.Id));
        staging.Copy(
            "event_dates",
            added,
            ("recipient_id", date => date.RecipientId),
            ("date", date => date.Date),
            ("starts_at", date => date.StartsAt),
            ("uid", date => date.Uid),
            ("occurrence", date => date.Occurrence),
            ("calendar_id", date => date.CalendarId),
            ("calendar_name", date => date.CalendarName),
            ("is_of_one_place", date => date.IsOfOnePlace),
            ("sequence", date => date.Sequence),
            ("change_sequence", date => date.ChangeSequence),
            ("stamp", date => date.Stamp),
            ("state", date => date.State.ToText()),
            ("is_closure", date => date.IsClosure),
            ("is_extra", date => date.IsExtra),
            ("slots", date => date.Slots),
            ("moved_to_recipient_id", date => date.MovedToRecipientId),
            ("moved_to_date", date => date.MovedToDate)
        );
        if (added.Count - removed.Count >= Import.ManyRows)
        {
            await staging.ExecuteAsync("ANALYZE event_dates");
        }
    }

    private IQueryable<EventDate> InScope(IQueryable<EventDate> dates) =>
        Db.Caller.IsScoped ? dates.Where(date => Db.Recipients.Any(place => place.Id == date.RecipientId)) : dates;

    private Task<List<EventDate>> ReadAsync(IQueryable<EventDate> dates) =>
        InScope(dates).AsNoTracking().OrderBy(date => date.Id).ToListAsync(staging.Cancellation);
}
