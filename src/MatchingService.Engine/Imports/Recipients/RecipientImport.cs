using MatchingService.Core;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Forms;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Recipients;

internal sealed class RecipientImport : PlaceImport
{
    private static readonly Column IdColumn = new(
        "id",
        "recipient id",
        "blood bank id",
        "bank id",
        "site id",
        "facility id",
        "location id"
    );
    private static readonly Column Name = new(
        "name",
        "recipient name",
        "blood bank name",
        "bank name",
        "site name",
        "facility name",
        "hospital name"
    );
    private static readonly Column BloodTypes = new(
        "bloodTypes",
        "blood type",
        "blood groups",
        "blood group",
        "blood types needed",
        "blood groups needed"
    );
    private static readonly Column Priority = new("priority");

    private readonly KnownRecipients stored = new();
    private readonly KindCells kinds;
    private readonly OpeningCells openings;
    private readonly WordingCell address;
    private readonly WordingCell hours;

    /// <summary>Null where the file has no column for dates or days.</summary>
    private readonly StagedDates? dates;
    private OpeningRow opening = new();

    public RecipientImport(Staging staging, RegionRule regions)
        : base(staging, IdColumn, regions)
    {
        kinds = new(Table);
        openings = new(staging);
        address = new(staging, WordingCell.Address, Recipient.MaxAddressLength);
        hours = new(staging, WordingCell.ServiceTime, Recipient.MaxHoursLength, Table.Header.Find(WeekdayCells.Hours));
        RefuseNestedLocations();
        var nameAt = Table.Header.Find(Name);
        staging.Add(StagedColumn.Text("name"), () => ReadName(nameAt));
        staging.Add(StagedColumn.Number("priority"), Priority, at =>
            Table.Number(at, Recipient.MinPriority, Recipient.MaxPriority)
        );

        // Here alone an empty cell is a value: it means any group.
        staging.Add(new StagedColumn("blood_types", "smallint[]"), BloodTypes, at =>
            Table.Has(at) ? Array.ConvertAll(Table.BloodGroups(at), group => (short)group) : null
        );
        ProductCells.AddTo(staging);
        staging.Add(StagedColumn.Text("kind"), ReadKindAndOpening);
        staging.Add(new StagedColumn("open_weekdays", "smallint[]"), () =>
            opening.Weekdays?.Select(day => (short)day).ToArray()
        );
        staging.Add(new StagedColumn("slots", "integer"), () => opening.Slots);
        staging.Add(StagedColumn.Boolean("closed_on_holidays"), () => opening.ClosedOnHolidays);
        staging.Add(StagedColumn.Boolean("retired"), () => Says(SiteStatus.Retired));
        staging.Add(StagedColumn.Boolean("closed"), () => Says(SiteStatus.Closed));
        staging.Add(StagedColumn.Text("address"), address.Read, address.Exists);
        staging.Add(
            StagedColumn.Text("hours"),
            () => AreHoursOfDates || opening.IsPartOfWeek ? null : hours.Read(),
            hours.Exists
        );
        if (openings.Dates.Exist)
        {
            staging.Add(StagedColumn.Boolean("part_of_week"), () => opening.IsPartOfWeek);
            staging.Add(StagedColumn.Boolean("is_drive"), () => opening.IsDrive);
            dates = new(
                staging,
                "id",
                openings.Dates.DateAt,
                () => AreHoursOfDates ? opening.Dates! with { Hours = hours.Read() } : opening.Dates,
                new()
            );
        }

        Guard = new(
            staging,
            Statuses.Doubts with
            {
                InCell = cell => Statuses.Doubts.InCell(cell) && !ClosesPlace(cell),
            }
        );
        address.Claim();
        hours.Claim();
    }

    public static Column[] Columns =>
        [
            IdColumn,
            Column.Latitude,
            Column.Longitude,
            Name,
            RegionColumn,
            BloodTypes,
            ProductCells.Column,
            Priority,
            WordingCell.Address,
            WordingCell.ServiceTime,
            .. KindCells.Columns,
            .. OpeningCells.Columns,
        ];

    protected override string Target => "recipients";

    /// <summary>Beside a nested list of dates, a record's hours are its own.</summary>
    private bool AreHoursOfDates => opening.Dates is not null && !openings.Dates.HasList;

    /// <summary>SQL for a skipped row <c>s</c> that retires a stored recipient all the same.</summary>
    private static string RetiresThoughSkipped =>
        "s.rejected AND s.retired AND EXISTS (SELECT FROM recipients r WHERE r.id = s.id AND NOT r.retired) "
        + "AND NOT EXISTS (SELECT FROM staged o WHERE o.id = s.id AND NOT o.retired)";

    private static string ClosesThoughSkipped =>
        "s.rejected AND s.closed AND NOT s.retired AND EXISTS (SELECT FROM recipients r WHERE r.id = s.id AND r.closed_by IS NULL) "
        + "AND NOT EXISTS (SELECT FROM staged o WHERE o.id = s.id AND NOT o.closed)";

    public override Task PrepareAsync() => dates is null ? Task.CompletedTask : stored.LoadAsync(Staging);

    public override async Task CheckAsync()
    {
        if (address.Exists || hours.Exists)
        {
            await RecipientRows.ShareWordingAsync(Staging);
        }

        await base.CheckAsync();
        await Staging.WarnAsync(
            IdAt,
            "NOT rejected AND retired IS NOT TRUE "
                + "AND EXISTS (SELECT FROM recipients r WHERE r.id = s.id AND r.retired)",
            "format('%L is retired and stays so. PUT it with retired as false to bring it back.', id)"
        );
        await Staging.WarnAsync(
            IdAt,
            RetiresThoughSkipped,
            "format('With onError=skip this row still retires %L.', id)"
        );
        await Staging.WarnAsync(IdAt, ClosesThoughSkipped, "format('With onError=skip this row still closes %L.', id)");
        await Staging.WarnAsync(
            IdAt,
            "NOT rejected AND closed IS NOT TRUE AND EXISTS (SELECT FROM recipients r WHERE r.id = s.id "
                + "AND (r.closed_by = 'operator' OR (r.closed_by IS NOT NULL AND s.closed IS NULL)))",
            "format('%L is closed and stays so. PUT it with closed as false to open it.', id)"
        );
        await WarnOfLookAlikesAsync();
        await FilledSlots.WarnOfRecipientsAsync(Staging);
    }

    public override async Task MergeAsync()
    {
        await base.MergeAsync();

        // A site that becomes an event gets its dates first. In between it would be closed, and its notifications
        // cancelled. A calendar changes no site's kind.
        if (dates is not null && !Table.IsCalendar)
        {
            await dates.MergeAsync();
        }

        await new Upsert(
            Staging,
            Target,
            Key,
            [
                .. PlaceColumns,
                MergedColumn.Kept("name"),
                MergedColumn.Kept("address"),
                MergedColumn.Kept("hours"),
                MergedColumn.Kept("kind", "'static'"),
                MergedColumn.Kept("priority", "1"),
                MergedColumn.Kept("blood_types", "'{}'"),
                MergedColumn.Kept("open_weekdays"),
                MergedColumn.Kept("closed_on_holidays", "false"),
                MergedColumn.Kept("slots"),
                MergedColumn.Kept("product", "'whole'"),
                new("retired", WhenStored: "t.retired OR s.retired IS TRUE", WhenNew: "s.retired IS TRUE"),
                new(
                    "closed_by",
                    WhenStored: "CASE WHEN s.closed IS NULL OR s.retired OR t.closed_by = 'operator' THEN t.closed_by WHEN s.closed THEN 'list' END",
                    WhenNew: "CASE WHEN s.closed AND NOT s.retired THEN 'list' END"
                ),
            ]
        ).StoreAsync();
        await Staging.ExecuteAsync(
            $"UPDATE recipients SET retired = true "
                + $"WHERE id IN (SELECT id FROM staged s WHERE {RetiresThoughSkipped})"
        );
        await Staging.ExecuteAsync(
            $"UPDATE recipients SET closed_by = 'list' WHERE id IN (SELECT id FROM staged s WHERE {ClosesThoughSkipped})"
        );
        if (dates is not null)
        {
            await dates.MergeAsync();
        }
    }

    protected override string? ReadId(int at) =>
        Table.IsCalendar && Table.IsMissing(at) ? stored.NamedByEvent(Table, mayBeNew: true) : base.ReadId(at);

    protected override async Task RemoveDuplicatesAsync()
    {
        if (dates is null)
        {
            await base.RemoveDuplicatesAsync();
            return;
        }

        await dates.RejectWholeRecordsAsync();
        await MakeDrivesEventsAsync();
        await dates.ExpandAsync(
            hasDuplicates: true,
            weekdays: "coalesce(s.open_weekdays, (SELECT r.open_weekdays FROM recipients r WHERE r.id = s.id))"
        );
        await RecipientRows.JoinAsync(Staging, IdAt);
        await dates.SettleAsync();
        await dates.KeepClosedDatesAsync();
        await dates.WarnOfUnlistedDatesAsync();
    }

    // As a permanent site, a drive would be sent donors on every day. A stored recipient keeps its kind.
    private async Task MakeDrivesEventsAsync()
    {
        var made = await Staging.ExecuteAsync(
            $"""
            UPDATE staged s SET kind = 'event'
            WHERE NOT rejected AND NOT {IsStored}
                AND id IN (SELECT id FROM staged GROUP BY id HAVING bool_or(is_drive) AND count(kind) = 0)
            """
        );
        if (made > 0 && !openings.Dates.AreOfDrives)
        {
            const string Message =
                "New recipients with dates and no kind are events, closed on all other dates. "
                + "Give the kind static to any that is a permanent site.";
            Staging.Findings.Warning(new(null, Table.Header.Names[openings.Dates.DateAt], Message));
        }
    }

    // One respelt row would make a second recipient at the same place, with part of the first one's dates.
    private Task<int> WarnOfLookAlikesAsync() =>
        Staging.ReportAsync(
            $"""
            SELECT row, format('%L is new, and looks like %L. They are two recipients.', id, first)
            FROM (
                SELECT row, id, first_value(id) OVER (PARTITION BY donor_id_key(id) ORDER BY row) AS first
                FROM (
                    SELECT min(row) AS row, id
                    FROM (
                        SELECT 0 AS row, id FROM recipients r WHERE {Staging.InScope("r")}
                        UNION ALL SELECT row, id FROM staged WHERE NOT rejected) a
                    GROUP BY id) ids) alike
            WHERE row > 0 AND id <> first ORDER BY row
            """,
            IdAt,
            Staging.Findings.Warning
        );

    private void RefuseNestedLocations()
    {
        var at = Staging.Unread.FirstOrDefault(at => Column.Latitude.HasKey(Table.Header.ItemKeyOf(at) ?? ""), -1);
        if (at >= 0)
        {
            throw new BadInputException(
                $"The column {RowProblem.Quote(Table.Header.Names[at])} gives drives locations of their own, but a "
                    + "recipient has only one. Give each place a record and an id, or name the column in 'ignore'."
            );
        }
    }

    private bool? Says(SiteStatus least) =>
        Table.IsMisshapen || opening.Status == SiteStatus.Unstated ? null : opening.Status >= least;

    private string? ReadName(int at)
    {
        if (at >= 0 || !Table.IsCalendar)
        {
            return Table.Text(at, Recipient.MaxNameLength);
        }

        // The place that was made for an event moves with it. Any other keeps its name.
        var location = KnownRecipients.EventText(Table, CalendarRows.Location);
        var moves = Table.Occurrence?.Entry is { Sequence: > 0, IsChange: false } entry && entry.Uid == Id.Value;
        var name =
            stored.Find(Id.Value)?.Name is null ? location ?? KnownRecipients.EventText(Table, CalendarRows.Summary)
            : moves ? location
            : null;
        return name?.Length <= Recipient.MaxNameLength ? name : null;
    }

    private string? ReadKindAndOpening()
    {
        var kind = kinds.Read();
        var before = stored.Find(Id.Value);
        opening = openings.Read(kind ?? before?.Kind, RowRegion ?? before?.RegionId ?? Region.DefaultId);
        ReadRemarks();
        return kind?.ToText();
    }

    // Directories say that a bank has shut wherever there is room, such as under its licence number.
    private void ReadRemarks()
    {
        foreach (
            var at in Guard!.Unread.Where(at => ClosesPlace(Table.Raw(at)) && !Table.IsIgnoredValue(at, Table.Raw(at)))
        )
        {
            var message =
                $"{RowProblem.Quote(Table.Raw(at))} closes the place, unless the column is named in 'ignore'.";
            Staging.Findings.Warning(new(Table.Row, Table.Header.Names[at], message));
            opening = opening with { Status = Statuses.Strictest(opening.Status, SiteStatus.Suspended) };
        }
    }

    private bool ClosesPlace(ReadOnlySpan<char> remark) =>
        opening.Dates is null && Statuses.ClosingRemark().IsMatch(remark);
}
