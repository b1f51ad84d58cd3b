using MatchingService.Engine.Delivery;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Bookings;

/// <summary>
/// Stores checked bookings in the caller's transaction, and credits the invitations that they answer. Each row has a
/// booking's <c>id</c>, <c>region_id</c>, <c>donor_id</c>, <c>recipient_id</c>, <c>date</c>, <c>status</c>,
/// <c>deferred_until</c>, <c>booked_on</c> and <c>updated_at</c>, and its region's <c>today</c>.
/// </summary>
internal sealed class BookingWriter(MatchingDb db, EngineOptions options, DateTimeOffset now)
{
    /// <summary>Retention has removed the bookings before it. Stored again, they would be counted twice.</summary>
    public DateOnly? OldestKept { get; } =
        options.RetentionDays is { } days ? DateOnly.FromDateTime(now.UtcDateTime).AddDays(-days) : null;

    /// <summary>SQL for the place of a row in <see cref="Booking.LeftVisits"/>.</summary>
    public static string VisitOf(string row) => $"(to_char({row}.date, 'YYYY-MM-DD ') || {row}.recipient_id)";

    /// <summary>A row that equals its stored booking writes nothing.</summary>
    /// <param name="mayReplace">SQL that holds where the row <c>g</c> may replace the stored booking <c>b</c>.</param>
    public async Task StoreAsync(SqlRows given, string mayReplace = "true")
    {
        var rows = given.Into(given.Sql, ("window", options.AttributionDays), ("now", now.ToUniversalTime()));

        // The trigger's steps all go donor by donor, so one sort here spares each its own.
        await rows.RunAsync(
            db,
            $"""
            WITH news AS MATERIALIZED (
                SELECT g.*, o.id IS NOT NULL AS is_stored, made_on, is_judged
                FROM {rows} AS g LEFT JOIN bookings o ON o.id = g.id AND NOT o.is_appointment,
                LATERAL (SELECT least(g.booked_on, g.date, g.today, o.booked_on) AS made_on) AS first_known,
                LATERAL (SELECT (o.donor_id, o.recipient_id, o.booked_on) IS DISTINCT FROM (g.donor_id, g.recipient_id, made_on))
                    AS credit (is_judged)
                WHERE is_judged OR (o.date, o.status, o.deferred_until, o.updated_at)
                    IS DISTINCT FROM (g.date, g.status, g.deferred_until, coalesce(g.updated_at, o.updated_at))),
            credits AS MATERIALIZED ({Credits}),
            given AS NOT MATERIALIZED (SELECT g.*, notification_id FROM news g FULL JOIN credits c ON c.id = g.id OFFSET 0),
            changed AS (
                UPDATE bookings b SET
                    region_id = g.region_id, donor_id = g.donor_id, recipient_id = g.recipient_id, date = g.date,
                    status = g.status, deferred_until = g.deferred_until, booked_on = g.made_on, updated_at = g.updated_at,
                    notification_id = CASE WHEN g.is_judged THEN g.notification_id ELSE b.notification_id END,
                    left_visits = CASE WHEN (b.date, b.recipient_id) = (g.date, g.recipient_id) THEN b.left_visits
                        ELSE array_append(array_remove(b.left_visits, {VisitOf("g")}), {VisitOf("b")}) END
                FROM given g WHERE g.is_stored AND b.id = g.id AND NOT b.is_appointment AND ({mayReplace}))
            INSERT INTO bookings (
                id, is_appointment, region_id, donor_id, recipient_id, date, status, deferred_until, booked_on, updated_at,
                notification_id)
            SELECT id, false, region_id, donor_id, recipient_id, date, status, deferred_until, made_on, updated_at, notification_id
            FROM given WHERE NOT is_stored ORDER BY donor_id, date
            """
        );

        var actions = rows.Into(
            $"""
            SELECT DISTINCT ON (1, 2) b.notification_id, a.action, b.donor_id, a.acted_on,
                @now - (g.today - a.acted_on) * interval '24 hours' AS occurred_at
            FROM {rows} AS g JOIN bookings b ON b.id = g.id AND NOT b.is_appointment,
            LATERAL (VALUES ('appointment', b.booked_on), ('donation', b.date)) AS a (action, acted_on)
            WHERE b.notification_id IS NOT NULL AND (a.action = 'appointment' OR b.status = 'donated')
            ORDER BY 1, 2, a.acted_on
            """
        );
        var isNew =
            "NOT EXISTS (SELECT FROM feedback f WHERE f.notification_id = a.notification_id AND f.action = a.action)";
        if (await actions.RunAsync(db, $"SELECT true FROM {actions} AS a WHERE {isNew} LIMIT 1") is true)
        {
            await ActionWriter.AddAsync(db, actions, now, ofBookings: true);
        }
    }

    /// <summary>Keeps only the donations and deferrals of bookings whose donor was erased, or that are too old to keep.</summary>
    public async Task KeepBarsAsync(SqlRows given)
    {
        var donations = given.Into(
            $"""
            SELECT donor_id, date, '{Donation.OfBooking}'::uuid AS notification_id, p.product AS kind, recipient_id
            FROM {given} AS b JOIN recipients p ON p.id = b.recipient_id WHERE status = 'donated'
            """
        );
        await DonationWriter.RefreshAsync(db, await DonationWriter.AddAsync(db, donations));

        var deferrals = $"""
            SELECT donor_id, max(deferral_end(status, date, deferred_until, r.donation_interval_days)) AS until
            FROM {given} AS b JOIN regions r ON r.id = b.region_id GROUP BY 1
            """;
        const string IsLonger = "until >= utc_today() - 1 AND (deferred_until >= until) IS NOT TRUE";
        await given.RunAsync(
            db,
            $"""
            UPDATE donors SET deferred_until = until FROM ({deferrals}) AS bars WHERE id = donor_id AND {IsLonger};
            UPDATE erased_donors SET deferred_until = until FROM ({deferrals}) AS bars
            WHERE id_hash = erased_hash(donor_id) AND {IsLonger}
            """
        );
    }

    // The latest invitation to the same recipient that had gone out when the booking was made. One of today that no
    // sender has claimed has not, and the booking cancels it. An earlier day's may have gone out with no ack.
    // It is joined in full because that is never planned as a loop, however few rows are expected.
    private static string Credits =>
        $"""
            SELECT DISTINCT ON (g.id) g.id, n.id AS notification_id
            FROM news g JOIN notifications n ON n.donor_id = g.donor_id AND n.recipient_id = g.recipient_id
                AND g.is_judged AND n.date <= g.made_on AND g.made_on <= greatest(n.date + @window, n.visit_date)
                AND n.id >= (
                    SELECT first_id_of(min(made_on) - greatest(@window, {Region.MaxNoticeDays + Region.MaxVisitDays}))
                    FROM news WHERE is_judged)
                AND (n.status = 'sent' OR n.status = 'chosen' AND (n.date < g.today OR EXISTS (
                    SELECT FROM leases l WHERE l.batch_id = n.run_id
                        AND ('x' || right(n.id::text, 8))::bit(32)::int BETWEEN l.first_number AND l.last_number)))
                AND NOT visit_is_cancelled(g.recipient_id, coalesce(n.visit_date, n.date))
            ORDER BY g.id, n.id DESC
            """;
}
