using MatchingService.Storage.Records;
using MatchingService.Tables;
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

    public async Task LoadAsync(Staging staging) =>
        byId = await staging
            .Db.Recipients.Select(recipient => new KnownRecipient(
                recipient.Id,
                recipient.Name,
                recipient.RegionId,
                recipient.Kind
            ))
            .ToDictionaryAsync(recipient => recipient.Id, staging.Cancellation);

    public KnownRecipient? Find(string? id) => id is null ? null : byId.GetValueOrDefault(id);

    /// <summary>
    /// The recipient of the current event, which states none. It is the stored one whose id is the event's UID, or
    /// whose id or name is its location or its title. The row is rejected where there is none, or a name fits several.
    /// </summary>
    /// <param name="mayBeNew">Whether an event with coordinates becomes a recipient, with its UID as the id.</param>
    public string? NamedByEvent(Table table, bool mayBeNew)
    {
        var uid = EventText(table, CalendarRows.Uid);
        if (Find(uid) is { } same)
        {
            return same.Id;
        }

        var location = EventText(table, CalendarRows.Location);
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

    private static int PlaceOf(Table table, string header) =>
        table.Header.Names.Index().First(name => name.Item == header).Index;

    private KnownRecipient[] Matches(string text)
    {
        byName ??= byId.Values.ToLookup(recipient => recipient.Name ?? "", StringComparer.OrdinalIgnoreCase);
        return Find(text) is { } exact ? [exact]
            : text.Length == 0 ? []
            : [.. byName[text]];
    }
}
