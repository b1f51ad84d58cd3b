using MatchingService.Core;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports;

internal sealed class RecipientImport : PlaceImport
{
    private static readonly Column IdColumn =
            new("id", "recipient id", "blood bank id", "bank id", "site id", "facility id", "location id"),
        Name =
            new(
                "name",
                "recipient name",
                "blood bank name",
                "bank name",
                "site name",
                "facility name",
                "hospital name"
            ),
        Kind = new("kind", "recipient kind", "recipient type"),
        BloodTypes =
            new("bloodTypes", "blood type", "blood groups", "blood group", "blood types needed", "blood groups needed"),
        Priority = new("priority");

    public RecipientImport(Staging staging, RegionRule regions)
        : base(staging, IdColumn, regions)
    {
        staging.Add(StagedColumn.Text("name"), Name, at => Table.Text(at, Recipient.MaxNameLength));
        staging.Add(StagedColumn.Text("kind"), Kind, at =>
            Table.Choice<RecipientKind>(at) is { } kind ? kind.ToText() : null
        );
        staging.Add(StagedColumn.Number("priority"), Priority, at =>
            Table.Number(at, Recipient.MinPriority, Recipient.MaxPriority)
        );

        // Here alone an empty cell is a value: it means any group.
        staging.Add(new StagedColumn("blood_types", "smallint[]"), BloodTypes, at =>
            Table.Has(at) ? Array.ConvertAll(Table.BloodGroups(at), group => (short)group) : null
        );
    }

    public static Column[] Columns =>
        [IdColumn, Column.Latitude, Column.Longitude, Name, RegionColumn, Kind, BloodTypes, Priority];

    protected override string Target => "recipients";

    public override async Task CheckAsync()
    {
        await base.CheckAsync();
        await Staging.WarnAsync(
            IdAt,
            "NOT rejected AND EXISTS (SELECT FROM recipients r WHERE r.id = s.id AND r.retired)",
            "format('%L is retired and stays so. PUT /recipients/{id} brings it back.', id)"
        );
    }

    public override async Task MergeAsync()
    {
        await base.MergeAsync();
        await UpsertAsync(
            "recipients",
            [
                .. PlaceColumns,
                MergedColumn.Kept("name"),
                MergedColumn.Kept("kind", "'static'"),
                MergedColumn.Kept("priority", "1"),
                MergedColumn.Kept("blood_types", "'{}'"),
                new("retired", WhenStored: "t.retired", WhenNew: "false"),
            ]
        );
    }
}
