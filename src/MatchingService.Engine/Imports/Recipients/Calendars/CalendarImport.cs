using MatchingService.Storage;
using MatchingService.Storage.Records;
using MatchingService.Tables.Calendars;

namespace MatchingService.Engine.Imports.Recipients.Calendars;

/// <summary>The steps that an import of recipients or of availability adds where its file is a calendar.</summary>
internal sealed class CalendarImport(Staging staging, CalendarContents contents, CalendarQuery query)
{
    private readonly StoredEvents store = new(staging);
    private readonly List<(Occurrence Occurrence, LocalDates Entry)> read = [];
    private readonly Dictionary<string, Region> regions = staging.Regions.ToDictionary(region => region.Id);
    private CalendarRevision? revision;
    private string digest = "";

    /// <summary>Notes the dates of the current row.</summary>
    public void Add(Period dates, string? region, int? slots) =>
        read.Add((staging.Table.Occurrence!, new(dates, region, slots)));

    /// <summary>Sets the good rows against the stored events, and leaves the outcome in <c>staged_dates</c>.</summary>
    public async Task SettleAsync()
    {
        // Two calendars may have events on one date, so each must see what the other stored.
        await staging.Db.LockAsync(AdvisoryLock.Calendars, staging.Cancellation);
        var places = await staging
            .Db.Database.SqlQuery<PlacedEvent>($"SELECT DISTINCT row, recipient_id FROM staged_dates")
            .ToDictionaryAsync(placed => placed.Row, placed => placed.RecipientId, staging.Cancellation);
        var today = staging.Dates.EarliestToday;
        var listed = contents.Events.ToDictionary(one => one.Key);
        var good = read.FindAll(one => places.ContainsKey(one.Occurrence.Entry.Line));
        var dates = good.SelectMany(one =>
            DatesOf(one.Occurrence, one.Entry, listed[one.Occurrence.Entry.Key], places[one.Occurrence.Entry.Line])
        );

        // The same lines mean something else for another place, in another zone, or once a bad event can be read.
        var zones = good.Select(one => one.Entry.Region)
            .Distinct()
            .Select(id => RegionOf(id).TimeZone)
            .Distinct()
            .Order();
        digest = CalendarContents.DigestOf(
            string.Join('\n', [contents.Digest, query.Place, $"{staging.Findings.Rejected}", .. zones])
        );
        var file = new CalendarEdition(
            contents,
            WithMoves([.. dates.Where(date => date.Date >= today)]),
            query,
            today,
            await store.WasLoadedAsync(digest)
        )
        {
            Clip = contents.Clip is var (start, end)
                ? ClipOf(start, end, RegionOf(good.FirstOrDefault().Entry?.Region))
                : null,
        };
        revision = new(file, store, staging.Findings.Warning);
        await revision.ReviseAsync();
        await CalendarAvailability.StageAsync(staging, store, file, revision);
    }

    /// <returns>How many dates are new.</returns>
    public async Task<int> MergeAsync()
    {
        await store.ReplaceAsync(revision!.Removed, revision.Added);
        await store.RememberAsync(digest);
        return await CalendarAvailability.MergeAsync(staging);
    }

    private static DateTime ClockOf(DateTime time, Region region) =>
        time.Kind == DateTimeKind.Utc ? TimeZoneInfo.ConvertTimeFromUtc(time, region.Zone) : time;

    private static DateOnly DateOf(DateTime time, Region region) => DateOnly.FromDateTime(ClockOf(time, region));

    private static Period ClipOf(DateTime start, DateTime end, Region region) =>
        new(DateOf(start, region), DateOf(end > start ? end.AddSeconds(-1) : start, region));

    /// <summary>Marks the dates that a change to their series has moved.</summary>
    private static List<EventDate> WithMoves(List<EventDate> dates)
    {
        var planned = dates.Where(EventRevision.IsPlanned).ToLookup(date => (date.Uid, date.Occurrence));
        return dates.ConvertAll(date =>
            date is { State: EventState.Cancelled, Occurrence: not null }
            && planned[(date.Uid, date.Occurrence)].FirstOrDefault() is { } target
                ? date with
                {
                    State = EventState.Moved,
                    MovedToRecipientId = target.RecipientId,
                    MovedToDate = target.Date,
                }
                : date
        );
    }

    // A region that the import creates runs in UTC.
    private Region RegionOf(string? id) => regions.GetValueOrDefault(id ?? "") ?? new() { Id = Region.DefaultId };

    private IEnumerable<EventDate> DatesOf(Occurrence occurrence, LocalDates entry, ListedEvent listed, string place)
    {
        var region = RegionOf(entry.Region);
        var start = ClockOf(occurrence.Start, region).TimeOfDay;
        var length = occurrence.LastMoment.AddSeconds(1) - occurrence.Start;
        var hasEnd = occurrence.LastMoment > occurrence.Start;
        var first = new EventDate
        {
            RecipientId = place,
            StartsAt = start,
            Uid = listed.Key,
            Occurrence = occurrence.Original is { } original ? DateOf(original, region) : null,
            IsOfOnePlace = query.Place is not null,
            Sequence = listed.Sequence,
            ChangeSequence = occurrence.Entry.IsChange ? occurrence.Entry.Sequence : null,
            Stamp = listed.Stamp,
            State = occurrence.IsOff ? EventState.Cancelled : EventState.Planned,
            IsClosure = occurrence.IsClosure,
            IsExtra = ExtraSession.Is(start, length, isRegular: occurrence.Original is not null || !hasEnd),
            Slots = entry.Slots,
        };
        return entry.Period.Dates().Select(date => first with { Date = date });
    }

    private sealed record LocalDates(Period Period, string? Region, int? Slots);

    private sealed record PlacedEvent(int Row, string RecipientId);
}
