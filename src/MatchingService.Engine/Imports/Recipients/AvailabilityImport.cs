using MatchingService.Core;
using MatchingService.Engine.Imports.Recipients.Calendars;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Recipients;

internal sealed class AvailabilityImport : Import
{
    private static readonly Column RecipientColumn = new(
        "recipientId",
        "recipient",
        "id",
        "blood bank id",
        "bank id",
        "site id",
        "facility id",
        "location id",
        "drive id",
        "camp id"
    );

    private readonly KnownRecipients recipients = new();
    private readonly string? defaultRecipient;
    private readonly Field<string?> recipient;
    private readonly DateCells cells;
    private readonly StagedDates dates;
    private readonly MoveCells moves;
    private readonly WordingCell hours;
    private readonly int recipientAt;

    /// <summary>
    /// Whether the file has no forecast and no realization, so that a status or a drive's date opens it.
    /// </summary>
    private readonly bool listsDates;

    public AvailabilityImport(Staging staging, CalendarQuery query)
        : base(staging)
    {
        defaultRecipient = query.Place;
        recipientAt = defaultRecipient is null
            ? Table.Header.Require(RecipientColumn)
            : Table.Header.Find(RecipientColumn);
        cells = new(staging);
        if (!cells.Exist)
        {
            Table.Header.Require(DateColumns.Date);
        }

        moves = new(staging, recipients);
        hours = new(staging, WordingCell.DateHours, Recipient.MaxHoursLength);
        listsDates = !cells.Has(DateColumns.Probability) && !cells.Has(DateColumns.Available);
        Column[] otherValues =
        [
            DateColumns.Slots,
            DateColumns.DateSlots,
            DateColumns.Status,
            DateColumns.Cancelled,
            DateColumns.Closed,
        ];
        if (listsDates && !cells.AreOfDrives && !otherValues.Any(cells.Has) && !hours.Exists && moves.At < 0)
        {
            throw new BadInputException(
                $"The file has no column for probability or for available, and none for slots. {Table.Header.Listing}"
            );
        }

        recipient = staging.Add(StagedColumn.Id("recipient_id"), ReadRecipient);
        dates = new(staging, "recipient_id", cells.DateAt, ReadEntry, query);
        Guard = new(staging, Statuses.Doubts);
        hours.Claim();
    }

    public static Column[] Columns =>
        [RecipientColumn, .. DateColumns.All, WordingCell.DateHours, .. MoveCells.Columns];

    public override string Subject => "availability";

    public override RowKey Key => new("recipient_id", "date");

    /// <summary>A range counts as stored once all its dates are. Single dates need only a join.</summary>
    public override string IsStored =>
        dates.MayOverlap
            ? "(SELECT count(*) FROM availability a WHERE a.recipient_id = s.recipient_id "
                + "AND a.date BETWEEN s.date AND s.until) > s.until - s.date"
            : $"EXISTS (SELECT FROM availability a WHERE {Key.IsSame("a", "s")})";

    public override async Task PrepareAsync()
    {
        await recipients.LoadAsync(Staging);
        if (defaultRecipient is not null && recipients.Find(defaultRecipient) is null)
        {
            throw new BadInputException($"There is no recipient {RowProblem.Quote(defaultRecipient)}.");
        }
    }

    public override async Task CheckAsync()
    {
        const string SaysNothing =
            "NOT rejected AND (probability, available, date_slots, date_hours, moved_to_recipient_id) IS NULL";
        await moves.RejectOpenDatesAsync();
        await dates.RejectWholeRecordsAsync();
        await Staging.WarnAsync(
            -1,
            $"{SaysNothing} AND date IS NOT NULL",
            "'The row gives neither probability nor available nor slots, and changes nothing.'"
        );
        await Staging.ExecuteAsync($"DELETE FROM staged WHERE {SaysNothing}");

        // Ranges and nested lists may overlap in other ways than by repeating a row, which the next step judges.
        if (!dates.MayOverlap)
        {
            await Staging.RemoveDuplicatesAsync(Key, recipientAt);
        }

        await dates.ExpandAsync(hasDuplicates: false);
        await dates.SettleAsync();
        if (cells.AreOfDrives)
        {
            await dates.KeepClosedDatesAsync();
            await dates.WarnOfUnlistedDatesAsync();
        }
        else if (listsDates)
        {
            await dates.KeepClosedDatesAsync(opensByStatus: true);
        }
    }

    public override Task MergeAsync() => dates.MergeAsync();

    private string? ReadRecipient()
    {
        var id = Table.Id(recipientAt) ?? defaultRecipient;
        if (id is null)
        {
            return Table.IsCalendar ? recipients.NamedByEvent(Table, mayBeNew: false) : Table.Required(recipientAt, id);
        }

        return recipients.Find(id) is null
            ? Table.Refuse<string>(recipientAt, $"There is no recipient {RowProblem.Quote(id)}.")
            : id;
    }

    private DateEntry? ReadEntry()
    {
        // A site whose nested list is empty has no dates to store.
        if (cells.HasNoItem)
        {
            return null;
        }

        var range = cells.Range(recipients.Find(recipient.Value)?.RegionId ?? Region.DefaultId);
        var probability = cells.Probability();
        var available = cells.Available();
        var slots = cells.Slots(DateColumns.DateSlots) ?? cells.Slots(DateColumns.Slots);
        var status = Statuses.Strictest(cells.StatusOfDate(), cells.StatusOfRow());
        if (range is null || !cells.IsShortEnough(range))
        {
            return null;
        }

        var isClosed = status >= SiteStatus.Closed;
        var isImplied = listsDates && cells.AreOfDrives && !isClosed;
        var isListedAsOpen = isImplied || (listsDates && status == SiteStatus.Open);
        return range with
        {
            Probability = probability,
            Available =
                isClosed ? false
                : isListedAsOpen ? true
                : available,
            Slots = slots,
            Hours = hours.Read(),
            MovedTo = moves.Read(recipients.Find(recipient.Value), range),
            IsImplied = isImplied,
        };
    }
}
