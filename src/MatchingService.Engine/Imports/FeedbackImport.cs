using MatchingService.Core;
using MatchingService.Engine.Delivery;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using Npgsql;

namespace MatchingService.Engine.Imports;

/// <summary>Stores actions through the same writer as <c>POST /feedback</c>, so both count alike.</summary>
internal sealed class FeedbackImport : Import
{
    private const string HasNoNotification =
        "NOT rejected AND NOT EXISTS (SELECT FROM notifications n WHERE n.id = s.notification_id)";

    private static readonly Column Notification = new("notificationId", "notification", "id"),
        Action = new("action", "action type"),
        OccurredAt =
            new(
                "occurredAt",
                "occurred",
                "occurred on",
                "timestamp",
                "date time",
                "date",
                "action date",
                "action time"
            );

    private readonly DateTimeOffset now;
    private readonly int notificationAt;

    public FeedbackImport(Staging staging, DateTimeOffset now)
        : base(staging)
    {
        this.now = now;
        notificationAt = Table.Header.Require(Notification);
        Table.Header.Require(Action);
        staging.Add(new StagedColumn("notification_id", "uuid"), Notification, at => Table.Required(at, ReadId(at)));
        staging.Add(StagedColumn.Id("action"), Action, at =>
            Table.Required(at, Table.Choice<FeedbackAction>(at) is { } action ? action.ToText() : null)
        );
        staging.Add(new StagedColumn("utc_offset", "interval"), OccurredAt, at => Table.Time(at)?.Offset);
        staging.Add(new StagedColumn("clock", "timestamp"), OccurredAt, at => Table.Time(at)?.Clock);
    }

    public static Column[] Columns => [Notification, Action, OccurredAt];

    public override RowKey Key => new("notification_id", "action");

    public override string IsStored =>
        "(repeats IS NOT NULL OR EXISTS (SELECT FROM feedback f WHERE f.notification_id = s.notification_id AND "
        + "f.action = s.action))";

    public override bool WritesDonors => true;

    public override async Task CheckAsync()
    {
        var header = Table.Header.Names[notificationAt];
        await foreach (
            var batch in Staging.BatchesAsync("row, notification_id", HasNoNotification, row =>
                (Row: row.GetInt32(0), Id: row.GetGuid(1))
            )
        )
        {
            var unknown = await IssuedIds.FindUnknownAsync(Staging.Db, batch.ConvertAll(row => row.Id));
            foreach (var (row, id) in batch)
            {
                if (unknown.Contains(id))
                {
                    Staging.Findings.Error(new(row, header, $"There is no notification '{id}'."));
                }
                else
                {
                    Staging.Findings.Warning(
                        new(
                            row,
                            header,
                            "Erasure or retention has removed this notification, so the action is not stored."
                        )
                    );
                }
            }
        }

        await Staging.ExecuteAsync($"DELETE FROM staged s WHERE {HasNoNotification}");

        // A repeat still goes to the writer, since a later donation moves the donation interval.
        await Staging.MarkRepeatsAsync(Key);
        await Staging.WarnAsync(
            notificationAt,
            "repeats IS NOT NULL",
            "format('The action is a duplicate of row %s and counts once.', repeats)"
        );
    }

    public override async Task MergeAsync()
    {
        await foreach (
            var batch in Staging.BatchesAsync("notification_id, action, clock, utc_offset", "NOT rejected", ToBody)
        )
        {
            await FeedbackWriter.RecordAsync(Staging.Db, batch, now);
        }
    }

    private static FeedbackBody ToBody(NpgsqlDataReader row) =>
        new()
        {
            NotificationId = row.GetGuid(0),
            Action = Enum.Parse<FeedbackAction>(row.GetString(1), ignoreCase: true),
            OccurredAt = row.IsDBNull(2)
                ? null
                : new WrittenInstant(row.GetDateTime(2), row.GetFieldValue<TimeSpan?>(3)),
        };

    private Guid? ReadId(int at) =>
        Table.Text(at) is not { } text ? null
        : Guid.TryParse(text, out var id) ? id
        : Table.Refuse<Guid?>(at, $"{RowProblem.Quote(text)} is not the id of a notification.");
}
