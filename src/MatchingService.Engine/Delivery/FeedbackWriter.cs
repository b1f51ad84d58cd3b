using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>
/// Stores attributed actions in the caller's transaction. A donation starts the donor's interval, and an appointment
/// counts as a booking, whether or not a notification is credited with it.
/// </summary>
internal static class FeedbackWriter
{
    private static readonly string IsOnlyNamed = $"notification_id IS NULL AND followed <> '{Guid.Empty}'";

    public static async Task<FeedbackResult> RecordAsync(
        MatchingDb db,
        IReadOnlyList<ReportedAction> actions,
        DateTimeOffset now
    )
    {
        var (credited, recorded) = await StoreAsync(db, RowsOf(actions.Index()), now);
        var unattributed = actions.Count(action => action.Attribution == Attribution.Unattributed);
        return new FeedbackResult(recorded, credited - recorded, actions.Count - credited - unattributed, unattributed);
    }

    /// <summary>Actions as <see cref="StoreAsync"/> takes them. Of two that are the same, the lower number counts.</summary>
    public static SqlRows RowsOf(IEnumerable<(int Number, ReportedAction Action)> numbered)
    {
        var rows = numbered.ToList();
        T[] Each<T>(Func<ReportedAction, T> read) => [.. rows.Select(row => read(row.Action))];
        return new(
            """
            SELECT * FROM unnest(
                @rows, @credited, @followed, @donors COLLATE "C", @actions, @times, @timed, @acted, @dates, @kinds, @sites COLLATE "C")
            AS given (row, notification_id, followed, donor_id, action, occurred_at, has_time, acted_on, date, kind, recipient_id)
            """,
            ("rows", rows.ConvertAll(row => row.Number)),
            ("credited", Each(action => action.NotificationId)),
            ("followed", Each(action => action.NotificationId ?? action.Body.NotificationId ?? Guid.Empty)),
            ("donors", Each(action => action.DonorId)),
            ("actions", Each(action => action.Body.Action.ToText())),
            ("times", Each(action => action.OccurredAt.ToUniversalTime())),
            ("timed", Each(action => action.Body.OccurredAt is not null)),
            ("acted", Each(action => action.ActedOn)),
            ("dates", Each(action => action.Date)),
            ("kinds", Each(action => action.Body.Product?.ToText() ?? DonationKind.Unstated.ToText())),
            (
                "sites",
                Each(action => action.Body.RecipientId is FeedbackBody.UnknownSite ? null : action.Body.RecipientId)
            )
        );
    }

    /// <returns>How many of the actions have a stored notification, and how many of those were new.</returns>
    public static async Task<(int Credited, int Recorded)> StoreAsync(MatchingDb db, SqlRows given, DateTimeOffset now)
    {
        // Notifications are locked in the order of their ids, so that two batches cannot deadlock on them.
        var counts = await given.RunAsync(
            db,
            $"""
            WITH locked AS MATERIALIZED (
                SELECT id FROM notifications
                WHERE id = ANY(ARRAY(SELECT notification_id FROM {given} AS g WHERE notification_id IS NOT NULL))
                ORDER BY id FOR UPDATE)
            SELECT ARRAY[count(l.id), count(*) FILTER (WHERE action = 'donation'), count(*) FILTER (WHERE action = 'appointment'),
                count(*) FILTER (WHERE {IsOnlyNamed})]::int[]
            FROM {given} AS g LEFT JOIN locked l ON l.id = g.notification_id
            """
        );
        var (credited, donations, appointments, onlyNamed) = counts is int[] all
            ? (all[0], all[1], all[2], all[3])
            : default;

        // A donation bars only after its own notification is sent, or it would cancel that.
        var gave = donations > 0 ? await DonationWriter.AddAsync(db, DonationsIn(given)) : [];
        var recorded =
            credited > 0 ? await ActionWriter.AddAsync(db, FirstReportsIn(given), now, ofBookings: false) : 0;
        if (onlyNamed > 0)
        {
            await MarkNamedSentAsync(db, given);
        }

        await DonationWriter.RefreshAsync(db, gave);
        if (appointments > 0 || (credited > 0 && donations > 0))
        {
            await KeepAppointmentsAsync(db, given);
        }

        return (credited, recorded);
    }

    // An action that names a notification proves its delivery even where it earns no credit, and the K-day limit must know.
    private static Task<object?> MarkNamedSentAsync(MatchingDb db, SqlRows given) =>
        given.RunAsync(
            db,
            $"""
            UPDATE notifications SET status = 'sent'
            WHERE id = ANY(ARRAY(SELECT followed FROM {given} AS g WHERE {IsOnlyNamed})) AND status <> 'sent'
            """
        );

    private static SqlRows FirstReportsIn(SqlRows given) =>
        given.Into(
            $"""
            SELECT DISTINCT ON (notification_id, action) * FROM {given} AS g WHERE notification_id IS NOT NULL
            ORDER BY notification_id, action, row
            """
        );

    // A repeat with no time of its own must not move the donation to the day of the retry.
    private static SqlRows DonationsIn(SqlRows given)
    {
        var reports = $"""
            SELECT donor_id, date, followed AS notification_id, kind, recipient_id FROM {given} AS g
            WHERE action = 'donation' AND donor_id IS NOT NULL
            """;
        var isUndated = $"NOT has_time AND followed <> '{Guid.Empty}'";
        return given.Into(
            $"""
            {reports} AND NOT ({isUndated})
            UNION ALL
            {reports} AND {isUndated}
                AND NOT EXISTS (SELECT FROM feedback f WHERE f.notification_id = g.followed AND f.action = 'donation')
                AND NOT EXISTS (
                    SELECT FROM donations t WHERE t.donor_id = g.donor_id AND t.notification_id = g.followed AND t.date <> g.date)
                AND NOT EXISTS (
                    SELECT FROM {given} AS dated
                    WHERE dated.followed = g.followed AND dated.action = 'donation' AND dated.has_time AND dated.row < g.row)
            """
        );
    }

    // One that is dated ahead also bars until that day, so that no later notification can be credited with its repeats.
    // It takes a slot there only if it has none on its notification's date.
    private static Task<object?> KeepAppointmentsAsync(MatchingDb db, SqlRows given) =>
        given.RunAsync(
            db,
            $"""
            SELECT keep_appointments(array_agg(notification_id), array_agg(acted_on)) FROM {given} AS g
            WHERE notification_id IS NOT NULL AND action IN ('appointment', 'donation');

            INSERT INTO bookings (id, is_appointment, region_id, donor_id, recipient_id, date, status, booked_on, notification_id)
            SELECT to_char(date, 'YYYY-MM-DD ') || d.id, true, d.region_id, d.id, coalesce(p.id, ''), date, 'booked', acted_on,
                notification_id
            FROM {given} AS g JOIN donors d ON d.id = g.donor_id
            LEFT JOIN recipients p ON p.id = g.recipient_id AND p.region_id = d.region_id AND g.notification_id IS NULL
            WHERE action = 'appointment' AND date > acted_on AND NOT EXISTS (
                SELECT FROM bookings b WHERE b.donor_id = d.id
                    AND (b.date = g.date OR replaces_appointment(b, coalesce(p.id, ''), g.date, acted_on, g.notification_id)))
            ON CONFLICT DO NOTHING
            """
        );
}
