using MatchingService.Core;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports;

internal sealed class AvailabilityImport : Import
{
    private static readonly Column Recipient =
            new("recipientId", "recipient", "id", "blood bank id", "bank id", "site id", "facility id", "location id"),
        Date = new("date", "day"),
        Probability = new("probability", "p", "prob", "forecast", "chance"),
        Available = new("available", "is available", "open", "is open", "realization", "realisation");

    private readonly int recipientAt;

    public AvailabilityImport(Staging staging)
        : base(staging)
    {
        recipientAt = Table.Header.Require(Recipient);
        Table.Header.Require(Date);
        if (Table.Header.Find(Probability) < 0 && Table.Header.Find(Available) < 0)
        {
            throw new BadInputException(
                $"The file has no column for probability or for available. {Table.Header.Listing}"
            );
        }

        staging.Add(StagedColumn.Id("recipient_id"), Recipient, at => Table.Required(at, Table.Id(at)));
        staging.Dates.Add("date", Date, isRequired: true);
        staging.Add(StagedColumn.Number("probability"), Probability, at => Table.Number(at, 0, 1));
        staging.Add(StagedColumn.Boolean("available"), Available, at => Column.KeyOf(Table.Raw(at)) switch
            {
                "open" => true,
                "closed" => false,
                _ => Table.Boolean(at),
            });
    }

    public static Column[] Columns => [Recipient, Date, Probability, Available];

    public override RowKey Key => new("recipient_id", "date");

    public override string IsStored =>
        "EXISTS (SELECT FROM availability a WHERE a.recipient_id = s.recipient_id AND a.date = s.date)";

    public override string RegionOfRow => "(SELECT r.region_id FROM recipients r WHERE r.id = s.recipient_id)";

    public override async Task CheckAsync()
    {
        const string SaysNothing = "NOT rejected AND probability IS NULL AND available IS NULL";
        await Staging.RejectAsync(
            recipientAt,
            "NOT EXISTS (SELECT FROM recipients r WHERE r.id = s.recipient_id)",
            "format('There is no recipient %L.', recipient_id)"
        );
        var emptyRows = await Staging.WarnAsync(
            -1,
            SaysNothing,
            "'The row gives neither probability nor available, and changes nothing.'"
        );
        if (emptyRows > 0)
        {
            await Staging.ExecuteAsync($"DELETE FROM staged WHERE {SaysNothing}");
        }

        await Staging.RemoveDuplicatesAsync(Key, recipientAt);
    }

    public override Task MergeAsync() =>
        UpsertAsync("availability", [MergedColumn.Kept("probability"), MergedColumn.Kept("available")]);
}
