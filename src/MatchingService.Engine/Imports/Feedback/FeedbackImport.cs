using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Delivery;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using Npgsql;

namespace MatchingService.Engine.Imports.Feedback;

/// <summary>Stores actions through the same writer as <c>POST /feedback</c>, so both count alike.</summary>
internal sealed class FeedbackImport : Import
{
    private const int MostUnknownSites = 1_000;
    private const string BodyColumns =
        "row, notification_id, donor_id, action, clock, utc_offset, product, recipient_id";

    private static readonly Column Notification = new("notificationId", "notification", "id");
    private static readonly Column Action = new("action", "action type");
    private static readonly Column OccurredAt = new(
        "occurredAt",
        "occurred",
        "occurred on",
        "timestamp",
        "date time",
        "date",
        "action date",
        "action time",
        "donation date",
        "date of donation",
        "donated on",
        "donated at",
        "collection date",
        "collected on"
    );

    private readonly ActionAttributor attributor;
    private readonly DateTimeOffset now;
    private readonly Field<Guid?> notificationId;
    private readonly Field<string?> donorId;
    private readonly int notificationAt;
    private readonly int donorAt;
    private readonly int timeAt;
    private readonly Field<bool> tookPlace;
    private readonly OutcomeCells outcomes;
    private readonly LoggedBars bars;
    private readonly SiteCells sites;
    private readonly UninvitedDonations uninvited;
    private readonly HashSet<string> unknownSites = [];
    private int unattributed;
    private int onlyBars;

    /// <param name="action">The action of rows that name none.</param>
    public FeedbackImport(Staging staging, FeedbackAction? action, EngineOptions options, DateTimeOffset now)
        : base(staging)
    {
        this.now = now;
        attributor = new ActionAttributor(staging.Db, options, now);
        donorAt = Table.Header.Find(DonorColumn);
        notificationAt = donorAt < 0 ? Table.Header.Require(Notification) : Table.Header.Find(Notification);
        timeAt = notificationAt < 0 ? Table.Header.Require(OccurredAt) : Table.Header.Find(OccurredAt);
        if (action is null && Table.Header.Find(Action) < 0)
        {
            throw new BadInputException(
                "The file has no column for action. Name it with map=action:HEADER, "
                    + $"or add action=donation for a log of donations. {Table.Header.Listing}"
            );
        }

        var actionAt = Table.Header.Find(Action);
        notificationId = staging.Add(new StagedColumn("notification_id", "uuid"), Notification, ReadId);
        donorId = staging.Add(StagedColumn.Id("donor_id"), DonorColumn, at =>
            notificationId.Value is null ? Table.Id(at) : Table.Text(at)
        );
        FeedbackAction? named = null;
        var outcome = Outcome.Unstated;
        outcomes = new(Table);
        staging.Add(StagedColumn.Id("action"), () =>
            Table.Required(actionAt, (named = Table.Choice<FeedbackAction>(actionAt) ?? action)?.ToText())
        );
        tookPlace = staging.Add(StagedColumn.Boolean("took_place"), () =>
            OutcomeCells.TookPlace(outcome = outcomes.Read(Guard!.Values), named)
        );
        bars = new(staging, () => outcome);
        staging.Add(new StagedColumn("utc_offset", "interval"), OccurredAt, at => Table.Time(at)?.Offset);
        staging.Add(new StagedColumn("clock", "timestamp"), OccurredAt, at => Table.Time(at)?.Clock);
        ProductCells.AddTo(staging);
        sites = new(Table, SiteCells.Columns);
        staging.Add(StagedColumn.Id("recipient_id"), ReadSite, sites.At >= 0);
        uninvited = new(staging, OccurredAt);
        Guard = new(staging, OutcomeCells.Doubts);
    }

    public static Column DonorColumn { get; } = new("donorId", "donor", "donor no", "donor number", "user id");

    public static Column[] Columns =>
        [
            Notification,
            DonorColumn,
            Action,
            OccurredAt,
            ProductCells.Column,
            .. SiteCells.Columns,
            .. OutcomeCells.Columns,
            LoggedBars.DeferredUntil,
        ];

    public override string Subject => "feedback";

    public override RowKey Key => new("donor_id", "action", "took_place", "notification_id", "past_date");

    /// <summary>Here <c>s</c> is a row of <c>attributed</c>.</summary>
    public override string IsStored =>
        """
            (row IN (SELECT row FROM repeats)
                OR EXISTS (SELECT FROM feedback f WHERE f.notification_id = s.notification_id AND f.action = s.action)
                OR (notification_id IS NULL AND action = 'donation'
                    AND EXISTS (SELECT FROM donations d WHERE d.donor_id = s.donor_id AND d.date = s.date))
                OR (notification_id IS NULL AND action = 'appointment'
                    AND EXISTS (SELECT FROM bookings b WHERE b.donor_id = s.donor_id AND b.date = s.date)))
            """;

    public override bool WritesDonors => true;

    public override int RowsStoredApart => onlyBars;

    public override ImportReport Complete(ImportReport report) => report with { Unattributed = unattributed };

    public override Task PrepareAsync() => sites.LoadAsync(Staging);

    public override void CheckRow()
    {
        if (notificationId.Value is null && donorId.Value is null)
        {
            Table.Reject(notificationAt >= 0 ? notificationAt : donorAt, "The value is missing.");
        }
        else if (notificationId.Value is null && tookPlace.Value && Table.IsMissing(timeAt))
        {
            Table.Reject(
                timeAt >= 0 ? timeAt : donorAt,
                "An action that names only its donor needs its date, as occurredAt."
            );
        }
    }

    public override async Task CheckAsync()
    {
        var none = Rows([]);
        await none.RunAsync(Staging.Db, $"CREATE TEMP TABLE attributed ON COMMIT DROP AS {none.Sql}");
        unattributed = await uninvited.AddToAsync("attributed");
        var hasOthers = unattributed < Staging.Rows;
        if (hasOthers && donorAt >= 0)
        {
            await StoredSpellings.RestoreAsync(
                Staging,
                donorAt,
                $"notification_id IS NULL AND (action = 'donation' OR {LoggedBars.Bars})"
            );
        }

        await bars.CollectAsync(donorAt >= 0 ? donorAt : notificationAt);
        if (hasOthers)
        {
            await RemoveWhatDidNotHappenAsync();
            await AttributeAsync();
        }

        await Staging.ExecuteAsync("ANALYZE attributed (notification_id, followed, donor_id, action, has_time, date)");
        await WarnOfRepeatsAsync();
    }

    public override async Task<int> CountNewAsync(int good) => good - await Staging.CountAsync(IsStored, "attributed");

    public override async Task MergeAsync()
    {
        await bars.StoreAsync();
        await FeedbackWriter.StoreAsync(
            Staging.Db,
            new("TABLE attributed") { Cancellation = Staging.Cancellation },
            now
        );
    }

    /// <summary>
    /// Puts the other actions that are to be stored in the table <c>attributed</c>. Each batch looks up only its own donors,
    /// and the merge then writes all at once, so the cost is linear.
    /// </summary>
    private async Task AttributeAsync()
    {
        const string IsLeft = "NOT rejected AND NOT EXISTS (SELECT FROM attributed a WHERE a.row = s.row)";
        await Staging.ExecuteAsync(
            $"""
            ANALYZE attributed (row);
            CREATE TEMP TABLE others ON COMMIT DROP AS SELECT {BodyColumns} FROM staged s WHERE {IsLeft};
            SET LOCAL enable_seqscan = off
            """
        );
        await foreach (var batch in Staging.BatchesAsync(BodyColumns, "true", ToRow, "others"))
        {
            var actions = await attributor.AttributeAsync(batch.ConvertAll(row => row.Body));
            var good = Rows(
                batch
                    .Zip(actions, (row, action) => (row.Number, action))
                    .Where(row => !Check(row.Number, row.action) && HasEffect(row.action))
            );
            await good.RunAsync(Staging.Db, $"INSERT INTO attributed {good.Sql}");
        }

        await Staging.ExecuteAsync(
            $"RESET enable_seqscan; ANALYZE attributed (row); DELETE FROM staged s WHERE {IsLeft}"
        );
    }

    private SqlRows Rows(IEnumerable<(int, ReportedAction)> actions) =>
        FeedbackWriter.RowsOf(actions) with
        {
            Cancellation = Staging.Cancellation,
        };

    // An action's target is its notification, or with none its donor and date. A repeat still goes to the writer, since
    // a later donation moves the donation interval.
    private async Task WarnOfRepeatsAsync()
    {
        await Staging.ExecuteAsync(
            """
            CREATE TEMP TABLE repeats ON COMMIT DROP AS
            SELECT row, first FROM (
                SELECT row, min(row) OVER (PARTITION BY donor_id, CASE WHEN notification_id IS NULL THEN date END,
                    notification_id, action) AS first
                FROM attributed) AS each_action
            WHERE row > first;
            ANALYZE repeats
            """
        );
        await Staging.ReportAsync(
            "SELECT row, format('The action is a duplicate of row %s and counts once.', first) FROM repeats ORDER BY row",
            notificationAt >= 0 ? notificationAt : donorAt,
            Staging.Findings.Warning
        );
    }

    private static bool HasEffect(ReportedAction action) =>
        action
            is { NotificationId: not null }
                or { Body.NotificationId: not null, Attribution: Attribution.Unattributed }
                or { Body.Action: FeedbackAction.Donation, DonorId: not null }
        || (
            action is { Body.Action: FeedbackAction.Appointment, Attribution: Attribution.Unattributed }
            && action.Date > action.ActedOn
        );

    private static Row ToRow(NpgsqlDataReader row) =>
        new(
            row.GetInt32(0),
            new FeedbackBody
            {
                NotificationId = row.GetFieldValue<Guid?>(1),
                DonorId = row.IsDBNull(2) ? null : row.GetString(2),
                Product = row.IsDBNull(6) ? null : EnumText.Parse<Product>(row.GetString(6)),
                RecipientId = row.IsDBNull(7) ? null : row.GetString(7),
                Action = Enum.Parse<FeedbackAction>(row.GetString(3), ignoreCase: true),
                OccurredAt = row.IsDBNull(4)
                    ? null
                    : new WrittenInstant(row.GetDateTime(4), row.GetFieldValue<TimeSpan?>(5)),
            }
        );

    private async Task RemoveWhatDidNotHappenAsync()
    {
        const string DidNotHappen = "NOT rejected AND NOT took_place";
        onlyBars = await Staging.CountAsync($"{DidNotHappen} AND {LoggedBars.Bars}");
        await Staging.WarnAsync(
            outcomes.At,
            DidNotHappen,
            """
            format('No %s is stored.%s', action, CASE
                WHEN opted_out THEN ' The donor is opted out.'
                WHEN deferred_until IS NOT NULL THEN ' The donor is deferred.'
                WHEN is_deferred THEN ' The row gives no end, so the donor is deferred for one donation interval.' END)
            """
        );
        await Staging.ExecuteAsync($"DELETE FROM staged WHERE {DidNotHappen}");
    }

    /// <summary>Reports what is wrong with a row, or doubtful.</summary>
    /// <returns>Whether it is rejected.</returns>
    private bool Check(int row, ReportedAction action)
    {
        var header = Table.Header.Names[action.Body.NotificationId is null ? donorAt : notificationAt];
        RowProblem? error = action switch
        {
            { Attribution: Attribution.UnknownNotification } => new(
                row,
                header,
                $"There is no notification '{action.Body.NotificationId}'."
            ),
            { Attribution: Attribution.UnknownDonor } => new(
                row,
                header,
                $"There is no donor {RowProblem.Quote(action.DonorId)}."
            ),
            { TimeFault: { } fault } => new(row, Table.Header.Names[timeAt], $"The time {fault}."),
            _ => null,
        };
        if (error is not null)
        {
            Staging.Findings.Error(error);
            return true;
        }

        if (action.Attribution == Attribution.Removed)
        {
            var kept = HasEffect(action) ? "the donation only starts the interval" : "the action is not stored";
            Staging.Findings.Warning(
                new(row, header, $"Erasure or retention has removed this notification, so {kept}.")
            );
        }

        unattributed += action.Attribution == Attribution.Unattributed ? 1 : 0;
        return false;
    }

    // A site that is not known must not refuse a log, whose donations bar wherever they were given.
    private string? ReadSite()
    {
        var site = sites.Read(out var fault);
        if (fault is var (at, message) && unknownSites.Count < MostUnknownSites && unknownSites.Add(message))
        {
            Staging.Findings.Warning(
                new(Table.Row, Table.Header.Names[at], $"{message} Its rows have no site, and credit no notification.")
            );
        }

        return fault is null ? site?.Id : FeedbackBody.UnknownSite;
    }

    // In a log of donations a column headed "id" is the donation's own.
    private Guid? ReadId(int at)
    {
        if (Table.Text(at) is not { } text)
        {
            return null;
        }

        var isId = Guid.TryParse(text, out var id);
        if (donorAt >= 0 && Column.KeyOf(Table.Header.Names[at]) == "id" && id.Version != 8)
        {
            return null;
        }

        return isId
            ? id
            : Table.Refuse<Guid?>(
                at,
                $"{RowProblem.Quote(text)} is not the id of a notification. A donor's id needs map=donorId:HEADER."
            );
    }

    private sealed record Row(int Number, FeedbackBody Body);
}
