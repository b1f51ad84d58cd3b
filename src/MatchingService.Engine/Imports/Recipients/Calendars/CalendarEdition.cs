using MatchingService.Storage.Records;
using MatchingService.Tables.Calendars;

namespace MatchingService.Engine.Imports.Recipients.Calendars;

/// <summary>One file of a calendar, with its events placed at recipients.</summary>
/// <param name="Dates">The dates of its good events, from today on.</param>
/// <param name="WasLoaded">Whether this very file was imported before.</param>
internal sealed record CalendarEdition(
    CalendarContents Contents,
    IReadOnlyList<EventDate> Dates,
    CalendarQuery Query,
    DateOnly Today,
    bool WasLoaded
)
{
    public HashSet<string> Recipients { get; } = [.. Dates.Select(date => date.RecipientId)];

    /// <summary>The dates to which the file says that it was limited.</summary>
    public Period? Clip { get; init; }

    /// <summary>Whether the file may say that an event is gone by leaving it out.</summary>
    public bool MayDelete => Query.IsWhole ?? !Contents.IsMessage;

    /// <summary>Whether a stored date may be this file's. The calendars of two places may use the same UIDs.</summary>
    public bool Reaches(EventDate stored) =>
        Query.Place is null
        || !stored.IsOfOnePlace
        || stored.RecipientId == Query.Place
        || Recipients.Contains(stored.RecipientId);
}

/// <summary>What a request says of its calendar.</summary>
/// <param name="Place">The recipient of events that name none.</param>
/// <param name="IsWhole">Whether the file is all of its calendar. Null leaves that to <see cref="Deletions"/>.</param>
internal sealed record CalendarQuery(string? Place = null, bool? IsWhole = null);
