using MatchingService.Core;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Imports.Recipients.Calendars;

/// <summary>
/// Judges which events of one calendar a file deletes by leaving them out. Few files say whether they are the whole
/// calendar, so one that leaves out much of it is taken for an extract of some dates or of some places.
/// </summary>
/// <param name="Kept">How many of the calendar's events the file still has.</param>
/// <param name="IsExport">Whether the file looks like a copy of the calendar, and not like a list of changes.</param>
/// <param name="IsOld">Whether some event of the file is behind what is stored.</param>
internal sealed record Deletions(CalendarEdition File, int Kept, bool IsExport, bool IsOld)
{
    /// <param name="missing">The calendar's coming dates whose events the file leaves out.</param>
    /// <exception cref="BadInputException">The file may be old, or may delete an event, and nothing tells which.</exception>
    public List<EventDate> Among(List<EventDate> missing)
    {
        if (File.Query.IsWhole == true)
        {
            return missing;
        }

        var deleted = Covered(missing).FindAll(date => !IsOld || File.Contents.Stamp > date.Stamp);
        return File.WasLoaded && deleted is [var first, ..]
            ? throw new BadInputException(
                $"This very file was imported before, and it lacks an event that came since: '{first.RecipientId}' "
                    + $"on {first.Date:O}. If that was deleted, import it as availability with whole=true. If the file is an old one, nothing "
                    + "needs doing."
            )
            : deleted;
    }

    private static int Events(IEnumerable<EventDate> dates) => dates.DistinctBy(date => date.Uid).Count();

    private List<EventDate> Covered(List<EventDate> missing)
    {
        missing = missing.FindAll(date => (File.Query.Place ?? date.RecipientId) == date.RecipientId);
        if (File.Clip is { } clip)
        {
            return missing.FindAll(date => date.Date >= clip.From && date.Date <= clip.To);
        }

        if (!IsExport || File.Contents.Events.Count == 0)
        {
            return IsExport ? missing : [];
        }

        var first = File.Dates.Min(DateOnly? (date) => date.Date);
        var last = File.Dates.Max(DateOnly? (date) => date.Date);
        bool IsInSpan(EventDate date) => date.Date >= first && date.Date <= last;
        bool IsAtPlace(EventDate date) => File.Recipients.Contains(date.RecipientId);

        var atOtherPlaces = Events(missing.Where(date => !IsAtPlace(date)));
        missing = atOtherPlaces <= Kept ? missing : missing.FindAll(IsAtPlace);

        // A series with a date among the file's would be in any extract of those dates.
        var inSpan = missing.Where(IsInSpan).Select(date => date.Uid).ToHashSet();
        var onOtherDates = Events(missing) - inSpan.Count;
        var hasAllDates = Kept > 0 && onOtherDates <= Math.Max(1, Kept / 3);
        return missing.FindAll(date => hasAllDates || (Kept > 0 ? inSpan.Contains(date.Uid) : IsInSpan(date)));
    }
}
