using MatchingService.Engine.Imports.Recipients.Calendars;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Calendars;
using MatchingService.Tables.Forms;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>What an import must know of a stored recipient while it reads a row.</summary>
internal sealed record KnownRecipient(string Id, string? Name, string RegionId, RecipientKind Kind);

/// <summary>The stored recipients, and how a calendar's event names one.</summary>
internal sealed class KnownRecipients
{
    private const string HowToName =
        "Put a line 'Recipient: ID' in its description, or make its location a recipient's id or name.";

    private Dictionary<string, KnownRecipient> byId = [];
    private ILookup<string, KnownRecipient>? byName;
    private Dictionary<string, string> byEvent = [];

    public async Task LoadAsync(Staging staging)
    {
        byId = await staging
            .Db.Recipients.Select(recipient => new KnownRecipient(
                recipient.Id,
                recipient.Name,
                recipient.RegionId,
                recipient.Kind
            ))
            .ToDictionaryAsync(recipient => recipient.Id, staging.Cancellation);
        if (staging.Table.Calendar is { } calendar)
        {
            var needy = calendar.Occurrences.Select(one => one.Entry).Where(MayNameNobody).Select(entry => entry.Key);
            byEvent = (await new StoredEvents(staging).OfEventsAsync(needy.Distinct()))
                .OrderBy(date => date.State)
                .DistinctBy(date => date.Uid)
                .ToDictionary(date => date.Uid, date => date.RecipientId);
        }
    }

    public KnownRecipient? Find(string? id) => id is null ? null : byId.GetValueOrDefault(id);

    /// <summary>
    /// The recipient of the current event, which states none. It is the stored one whose id is the event's UID, or
    /// whose id or name is its location or its title. The row is rejected where there is none, or a name fits several.
    /// </summary>
    /// <param name="mayBeNew">Whether an event with coordinates becomes a recipient, with its UID as the id.</param>
    public string? NamedByEvent(Table table, bool mayBeNew)
    {
        var uid = EventText(table, CalendarRows.Uid);
        var location = EventText(table, CalendarRows.Location);
        if (Find(uid) is { } same)
        {
            // An event that was revised may have moved from the place that was made for it.
            return table.Occurrence?.Entry.Sequence > 0 && Matches(location ?? "") is [var other] ? other.Id : same.Id;
        }

        var title = EventText(table, CalendarRows.Summary);

        // Calendar programs add the address to a place's name. A title is too weak to move a recipient to the event.
        var isNewPlace = mayBeNew && uid is not null && table.Has(table.Header.Find(Column.Latitude));
        string?[] texts = isNewPlace ? [location] : [location, location?.Split(',', '\n')[0].Trim(), title];
        foreach (var text in texts.OfType<string>())
        {
            switch (Matches(text))
            {
                case [var only]:
                    return only.Id;
                case [_, _, ..]:
                    return table.Refuse<string>(
                        -1,
                        $"Several recipients are named {RowProblem.Quote(text)}. {HowToName}"
                    );
            }
        }

        if (
            table.Occurrence?.Entry is { } entry
            && MayNameNobody(entry)
            && byEvent.TryGetValue(entry.Key, out var before)
        )
        {
            return before;
        }

        if (isNewPlace)
        {
            return table.Id(PlaceOf(table, CalendarRows.Uid));
        }

        var place = location is null ? "" : $" at {RowProblem.Quote(location)}";
        return table.Refuse<string>(
            -1,
            $"The event {RowProblem.Quote(title ?? uid)}{place} names no stored recipient. {HowToName}"
        );
    }

    public static string? EventText(Table table, string header) => table.Text(PlaceOf(table, header));

    // A cancellation, or a change to one occurrence, need not repeat where the event is.
    private static bool MayNameNobody(CalendarEntry entry) =>
        entry.IsCancelled || (entry.IsChange && string.IsNullOrEmpty(entry.Location));

    private static int PlaceOf(Table table, string header) =>
        table.Header.Names.Index().First(name => name.Item == header).Index;

    /// <summary>The recipient with this id, or else all with this name.</summary>
    public KnownRecipient[] Matches(string text)
    {
        byName ??= byId.Values.ToLookup(recipient => recipient.Name ?? "", StringComparer.OrdinalIgnoreCase);
        return Find(text) is { } exact ? [exact]
            : text.Length == 0 ? []
            : [.. byName[text]];
    }
}
