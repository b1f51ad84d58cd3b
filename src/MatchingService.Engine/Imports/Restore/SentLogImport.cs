using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Restore;

/// <summary>
/// A sender's log of who was notified, and when. Every row counts against the K-day limit unless it says that it
/// failed, since any other may have arrived.
/// </summary>
internal sealed class SentLogImport : RestoreImport
{
    private static readonly Column Donor = new("donorId", "donor", "donor no", "donor number", "user id");
    private static readonly Column Date = new(
        "date",
        "sent at",
        "sent on",
        "sent",
        "sent date",
        "timestamp",
        "date time",
        "notified on"
    );
    private static readonly Column Status = new("status");

    private readonly DateOnly latest;
    private readonly int dateAt;

    public SentLogImport(Staging staging, DateTimeOffset now)
        : base(staging, Donor)
    {
        latest = Storage.Records.Donor.LatestDonationDate(now);
        dateAt = Table.Header.Require(Date);
        staging.Add(new StagedColumn("clock", "timestamp"), Date, at => Table.Required(at, Table.Time(at)?.Clock));
        staging.Add(new StagedColumn("utc_offset", "interval"), Date, at => Table.Time(at)?.Offset);
        staging.Add(StagedColumn.Boolean("failed"), Status, at => Column.KeyOf(Table.Raw(at)) == "failed");
        staging.Add<DateOnly?>(StagedColumn.Date("date"), () => null, isFilled: false);
    }

    public static Column[] Columns => [Donor, Date, Status];

    public override string Subject => "restore/sent";

    public override async Task CheckAsync()
    {
        await Staging.ExecuteAsync("DELETE FROM staged WHERE failed AND NOT rejected");
        await base.CheckAsync();

        // An instant has its date in the donor's region. An unknown donor has none, so theirs is the latest on Earth.
        await Staging.ExecuteAsync(
            """
            UPDATE staged s SET date = CASE WHEN utc_offset IS NULL THEN clock::date ELSE (
                (clock - utc_offset) AT TIME ZONE 'UTC' AT TIME ZONE coalesce(
                    (SELECT time_zone FROM regions r JOIN donors d ON d.region_id = r.id WHERE d.id = s.donor_id),
                    'Pacific/Kiritimati'))::date END
            """
        );
        await Staging.RejectAsync(dateAt, $"date > date '{latest:O}'", "format('%s is in the future.', date)");
    }

    public override async Task MergeAsync()
    {
        // The backup may hold the notification without its ack.
        await Staging.ExecuteAsync(
            """
            UPDATE notifications n SET status = 'sent' FROM staged s
            WHERE NOT s.rejected AND n.donor_id = s.donor_id AND n.date = s.date AND n.status <> 'sent'
                AND n.id >= (SELECT first_id_of(min(date)) FROM staged WHERE NOT rejected)
            """
        );

        // The earlier date moves too, so that no failure can free the donor from a notification that is not stored.
        await Staging.ExecuteAsync(
            """
            UPDATE donors d SET
                last_notified_on = greatest(last_notified_on, sent.date),
                previous_notified_on = greatest(previous_notified_on, sent.date),
                rand_notified_on = CASE WHEN rand_notified_on IS NOT NULL THEN greatest(rand_notified_on, sent.date) END
            FROM (SELECT donor_id, max(date) AS date FROM staged WHERE NOT rejected GROUP BY 1) AS sent
            WHERE d.id = sent.donor_id
            """
        );

        // A day that ran after the restore and before the hold did not know of these.
        await Staging.ExecuteAsync(
            """
            UPDATE notifications n SET status = 'cancelled', cancel_reason = 'donor'
            FROM staged s, batches b, donors d, regions r
            WHERE NOT s.rejected AND n.donor_id = s.donor_id AND n.status = 'chosen' AND n.id >= first_live_id()
                AND b.id = n.run_id AND b.expires_at > matching_now() AND d.id = n.donor_id AND r.id = n.region_id
                AND n.date < s.date + least_gap(d, r, n.appeal_id IS NOT NULL)
            """
        );
        await KeepForUnknownDonorsAsync(optedOut: "false", lastNotifiedOn: "max(date)");
    }
}
