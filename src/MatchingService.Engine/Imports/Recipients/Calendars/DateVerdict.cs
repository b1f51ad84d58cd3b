using MatchingService.Storage.Records;

namespace MatchingService.Engine.Imports.Recipients.Calendars;

/// <summary>What all the events on one date of one recipient add up to.</summary>
/// <param name="Available">Null where they leave the date as it would be without a calendar.</param>
/// <param name="LostSession">Whether an extra session is off, which closes the date of a drive but not of a bank.</param>
internal sealed record DateVerdict(bool? Available, int? Slots = null, bool LostSession = false)
{
    public static DateVerdict Of(IEnumerable<EventDate> events)
    {
        var planned = events.Where(EventRevision.IsPlanned).ToList();
        if (planned.Exists(date => date.IsClosure))
        {
            return new(false);
        }

        if (planned.Count > 0)
        {
            var hasLimit = planned.TrueForAll(date => date.Slots is not null);
            return new(
                true,
                hasLimit ? (int)Math.Min(planned.Sum(date => (long)date.Slots!), Recipient.MaxSlots) : null
            );
        }

        var off = events.Where(date => !date.IsClosure).ToList();
        return off.Exists(date => !date.IsExtra) ? new(false) : new(null, LostSession: off.Count > 0);
    }

    /// <summary>Where the date's events take place now; null if any stays, or they went to several dates.</summary>
    public static (string RecipientId, DateOnly Date)? MoveOf(IEnumerable<EventDate> events)
    {
        var visits = events.Where(date => !date.IsClosure).ToList();
        var targets = visits
            .Where(date => date.State == EventState.Moved)
            .Select(date => (date.MovedToRecipientId!, date.MovedToDate!.Value));
        return !visits.Exists(EventRevision.IsPlanned) && targets.Distinct().ToList() is [var only] ? only : null;
    }
}
