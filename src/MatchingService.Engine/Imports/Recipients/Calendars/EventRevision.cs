using MatchingService.Storage.Records;
using MatchingService.Tables.Calendars;

namespace MatchingService.Engine.Imports.Recipients.Calendars;

/// <summary>
/// Sets what a file says of one event against what is stored, one occurrence at a time. The higher SEQUENCE holds, and
/// then the later stamp. With neither, a new file holds, but it does not bring back what was cancelled.
/// </summary>
internal sealed class EventRevision
{
    private readonly CalendarEdition file;
    private readonly ListedEvent listed;
    private readonly int? sequence;

    /// <param name="stored">Its stored dates, past ones included.</param>
    /// <param name="given">Its dates in the file.</param>
    public EventRevision(CalendarEdition file, ListedEvent listed, List<EventDate> stored, List<EventDate> given)
    {
        this.file = file;
        this.listed = listed;
        IsKnown = stored.Count > 0;
        sequence = listed.Sequence ?? stored.Max(date => date.Sequence);
        var before = stored.ToLookup(date => date.Occurrence);
        var after = given.ToLookup(date => date.Occurrence);
        foreach (var occurrence in before)
        {
            // A file with only some changes to a series says nothing of its other occurrences.
            if (listed.Sequence is null && !after.Contains(occurrence.Key))
            {
                Dates.AddRange(occurrence);
            }
            else
            {
                Revise([.. occurrence], [.. after[occurrence.Key]]);
            }
        }

        var added = given.FindAll(date => !before.Contains(date.Occurrence));
        var order = IsKnown ? Compare(stored, changeSequence: null) : 1;
        var isLater = order > 0 && !file.WasLoaded;
        if (isLater || (order >= 0 && !IsOutdated))
        {
            Dates.AddRange(added.Select(date => date with { Sequence = sequence }));
        }
        else
        {
            IsOutdated |= added.Exists(IsPlanned);
        }

        IsOlder = order < 0;
    }

    /// <summary>The event's dates as they now stand.</summary>
    public List<EventDate> Dates { get; } = [];

    public ListedEvent Listed => listed;

    public bool IsKnown { get; }

    /// <summary>Whether the file gives the event other dates than the stored ones.</summary>
    public bool Differs { get; private set; }

    /// <summary>Whether some of what the file says was passed over, since something later is stored.</summary>
    public bool IsOutdated { get; private set; }

    /// <summary>Whether its SEQUENCE or its stamp is behind the stored one.</summary>
    public bool IsOlder { get; }

    public static bool IsPlanned(EventDate date) => date.State == EventState.Planned;

    /// <summary>Leaves out an event that is not stored.</summary>
    public void PassOver()
    {
        IsOutdated = Dates.Count > 0;
        Dates.Clear();
    }

    private static int Compare<T>(T? one, T? other)
        where T : struct, IComparable<T> => one is null || other is null ? 0 : one.Value.CompareTo(other.Value);

    private static HashSet<object> Sessions(IEnumerable<EventDate> dates) =>
        [
            .. dates
                .Where(IsPlanned)
                .Select(date => (date.RecipientId, date.Date, date.StartsAt, date.IsClosure, date.IsExtra, date.Slots)),
        ];

    /// <returns>Above 0 where the file is the later.</returns>
    private int Compare(List<EventDate> stored, int? changeSequence)
    {
        // A deleted event has no stamp of its own, so it bears that of the file which left it out.
        var stamp = stored.TrueForAll(date => date.State == EventState.Deleted) ? file.Contents.Stamp : listed.Stamp;
        int[] orders =
        [
            Compare(listed.Sequence, stored.Max(date => date.Sequence)),
            Compare(changeSequence, stored.Max(date => date.ChangeSequence)),
            Compare(stamp, stored.Max(date => date.Stamp)),
        ];
        return Array.Find(orders, order => order != 0);
    }

    private void Revise(List<EventDate> stored, List<EventDate> given)
    {
        var coming = stored.FindAll(date => date.Date >= file.Today);
        var differs = !Sessions(coming).SetEquals(Sessions(given));
        var order = Compare(stored, given.Max(date => date.ChangeSequence));
        var revives =
            given.Exists(IsPlanned)
            && stored.Exists(date => date.State == EventState.Cancelled)
            && !stored.Exists(IsPlanned);
        Differs |= differs;
        if (file.WasLoaded || order < 0 || (order == 0 && revives))
        {
            IsOutdated |= differs;
            Dates.AddRange(stored);
            return;
        }

        var target = given.Where(IsPlanned).MinBy(date => date.Date);
        var isCancelled = listed.IsCancelled || given.Count > 0;
        var planned = given.Where(IsPlanned).Select(date => (date.RecipientId, date.Date)).ToHashSet();
        var left = coming
            .Concat(given.Where(date => !IsPlanned(date)))
            .Where(date => !planned.Contains((date.RecipientId, date.Date)))
            .DistinctBy(date => (date.RecipientId, date.Date));
        Dates.AddRange(stored.Where(date => date.Date < file.Today));
        Dates.AddRange(given.Where(IsPlanned).Select(date => date with { Sequence = sequence }));
        Dates.AddRange(
            left.Select(date =>
                date with
                {
                    State =
                        target is not null ? EventState.Moved
                        : isCancelled || date.State == EventState.Cancelled ? EventState.Cancelled
                        : EventState.Deleted,
                    MovedToRecipientId = target?.RecipientId,
                    MovedToDate = target?.Date,
                    Sequence = sequence,
                    ChangeSequence = given.Max(one => one.ChangeSequence),
                    Stamp = listed.Stamp ?? date.Stamp,
                }
            )
        );
    }
}
