using MatchingService.Storage.Records;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports.Recipients.Calendars;

/// <summary>What one file changes in the stored dates of events. It writes nothing.</summary>
internal sealed class CalendarRevision(CalendarEdition file, StoredEvents store, Action<RowProblem> warn)
{
    private readonly HashSet<string> uids = [.. file.Contents.Events.Select(listed => listed.Key)];
    private readonly HashSet<EventDate> before = [];
    private readonly List<EventDate> after = [];

    /// <summary>The stored rows that give way.</summary>
    public List<EventDate> Removed { get; private set; } = [];

    public List<EventDate> Added { get; private set; } = [];

    public async Task ReviseAsync()
    {
        var known = (await store.OfEventsAsync(uids)).FindAll(file.Reaches);
        var stored = known.ToLookup(date => date.Uid);
        var given = file.Dates.ToLookup(date => date.Uid);
        var events = file
            .Contents.Events.Select(listed => new EventRevision(
                file,
                listed,
                [.. stored[listed.Key]],
                [.. given[listed.Key]]
            ))
            .ToList();

        // An event that only an old copy has was deleted since.
        if (events.Exists(one => one.IsOlder) && file.Contents.Stamp < known.Max(date => date.Stamp))
        {
            events.FindAll(one => !one.IsKnown).ForEach(one => one.PassOver());
        }

        foreach (var outdated in events.Where(one => one.IsOutdated))
        {
            const string Message =
                "The calendar is stored in a later state, which stays. If this is a new change, raise the event's SEQUENCE.";
            warn(new(outdated.Listed.Line, null, Message));
        }

        var replaced = await FindReplacedAsync([.. events.Where(one => !one.IsKnown).SelectMany(one => one.Dates)]);
        var shared = known
            .Concat(replaced)
            .DistinctBy(date => (date.CalendarId, date.Uid))
            .CountBy(date => date.CalendarId)
            .ToDictionary();
        before.UnionWith(known);
        Delete(replaced);
        if (file.MayDelete)
        {
            var isExport =
                file.Contents.Name is not null
                || replaced.Count > 0
                || events.Exists(one => one is { IsKnown: true, Differs: false });
            await DeleteMissingAsync(
                shared,
                new(file, 0, isExport, events.Exists(one => one.IsOlder || one.IsOutdated))
            );
        }

        var calendarId = shared.Count > 0 ? shared.MaxBy(calendar => calendar.Value).Key : Guid.NewGuid();
        after.AddRange(events.SelectMany(one => Join(one, stored[one.Listed.Key].FirstOrDefault(), calendarId)));
        Compare();
    }

    // A message leaves an event in the calendar that it came from.
    private IEnumerable<EventDate> Join(EventRevision revised, EventDate? stored, Guid calendarId) =>
        revised.Dates.Select(date =>
            date with
            {
                CalendarId = file.MayDelete ? calendarId : stored?.CalendarId ?? calendarId,
                CalendarName = (file.MayDelete ? file.Contents.Name : null) ?? stored?.CalendarName,
            }
        );

    private void Compare()
    {
        var stays = after.Select(date => date with { Id = 0 }).ToHashSet();
        var stood = before.Select(date => date with { Id = 0 }).ToHashSet();
        Removed = [.. before.Where(date => !stays.Contains(date with { Id = 0 }))];
        Added = [.. stays.Except(stood)];
    }

    /// <summary>
    /// The stored dates that come again at the same time under another UID, as from a program that makes up new ones
    /// for each export. Counted twice, they would double the slots.
    /// </summary>
    private async Task<List<EventDate>> FindReplacedAsync(List<EventDate> fresh)
    {
        var times = fresh.Select(TimeOf).ToHashSet();
        return (await store.OnDatesOfAsync(fresh)).FindAll(date =>
            EventRevision.IsPlanned(date) && !uids.Contains(date.Uid) && times.Contains(TimeOf(date))
        );

        static object TimeOf(EventDate date) => (date.RecipientId, date.Date, date.StartsAt, date.IsClosure);
    }

    /// <param name="shared">How many events the file shares with each stored calendar.</param>
    private async Task DeleteMissingAsync(Dictionary<Guid, int> shared, Deletions deletions)
    {
        var calendars = shared.Count > 0 ? [.. shared.Keys] : await store.CalendarsLikeAsync(file);
        var missing = (await store.PlannedInAsync(calendars, file.Today)).Where(date =>
            !uids.Contains(date.Uid) && !before.Contains(date) && file.Reaches(date)
        );
        foreach (var calendar in missing.GroupBy(date => date.CalendarId).ToList())
        {
            var deleted = (deletions with { Kept = shared.GetValueOrDefault(calendar.Key) }).Among([.. calendar]);
            Delete(deleted);
            Tell(deleted, "are no longer in the calendar, and are called off");
            Tell(
                [.. calendar.Except(deleted)],
                "are not in this file, which is taken for a part of the calendar or an old copy. They stay. "
                    + "If they were deleted, import it as availability with whole=true"
            );
        }
    }

    private void Delete(List<EventDate> dates)
    {
        before.UnionWith(dates);
        after.AddRange(
            dates.Select(date =>
                date with
                {
                    State = EventState.Deleted,
                    Stamp = file.Contents.Stamp > date.Stamp ? file.Contents.Stamp : date.Stamp,
                }
            )
        );
    }

    private void Tell(List<EventDate> dates, string predicate)
    {
        foreach (var place in dates.GroupBy(date => date.RecipientId))
        {
            var first = place.Min(date => date.Date);
            warn(new(null, null, $"{place.Count()} date(s) of '{place.Key}', from {first:O}, {predicate}."));
        }
    }
}
