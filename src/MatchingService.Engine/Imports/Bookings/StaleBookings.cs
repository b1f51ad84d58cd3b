using MatchingService.Engine.Bookings;

namespace MatchingService.Engine.Imports.Bookings;

/// <summary>Leaves one staged row for each booking: its latest state, however late and in whatever order the rows came.</summary>
/// <param name="idAt">The column of the bookings' ids.</param>
/// <param name="statusAt">The column under which stale rows are listed.</param>
internal sealed class StaleBookings(Staging staging, int idAt, int statusAt)
{
    private const string Outcomes = "('noShow', 'deferred', 'donated')";

    /// <summary>The rows that are older than their stored booking.</summary>
    public int PassedOver { get; private set; }

    /// <summary>Whether any row names a stored booking. If none does, the later checks need not look for them.</summary>
    public bool AreAnyStored { get; private set; }

    /// <summary>
    /// SQL that holds where a row is older than the stored booking <c>b</c>. The sender's times decide where both have
    /// one. Otherwise a booking only goes forward: to an outcome, to a cancellation, or to a visit that it has not left.
    /// </summary>
    public static string IsStale(string row) =>
        $"""
            (CASE
                WHEN {row}.status = 'booked' AND b.status IN {Outcomes} THEN true
                WHEN {row}.updated_at <> b.updated_at THEN {row}.updated_at < b.updated_at
                WHEN ({row}.status IN {Outcomes}) <> (b.status IN {Outcomes}) THEN b.status IN {Outcomes}
                WHEN ({row}.date, {row}.recipient_id) = (b.date, b.recipient_id) THEN {row}.status = 'booked' AND b.status = 'cancelled'
                ELSE ({BookingWriter.VisitOf(row)} = ANY(b.left_visits)) IS TRUE END)
            """;

    public async Task RemoveAsync()
    {
        AreAnyStored = await staging.CountAsync(BookedDonors.IsStored) > 0;
        var differing = await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE differing (
                row integer, is_another_donors boolean, is_stale boolean, status text, date date, deferred_until date) ON COMMIT DROP;
            INSERT INTO differing
            SELECT s.row, s.donor_id <> b.donor_id, {IsStale("s")}, b.status, b.date, b.deferred_until
            FROM staged s JOIN bookings b ON b.id = s.id AND NOT b.is_appointment
            WHERE {AreAnyStored} AND NOT rejected AND ((s.donor_id, s.recipient_id, s.date, s.status, s.deferred_until)
                IS DISTINCT FROM (b.donor_id, b.recipient_id, b.date, b.status, b.deferred_until) OR s.updated_at < b.updated_at);
            ANALYZE differing
            """
        );
        if (differing > 0)
        {
            await CompareWithStoredAsync();
        }

        await ChooseAmongRepeatsAsync();
        if (differing > 0)
        {
            await staging.WarnAsync(
                statusAt,
                "NOT rejected AND status <> 'donated' AND row IN (SELECT row FROM differing WHERE status = 'donated')",
                "format('The booking was donated, and is now %s. Its donation is taken back.', status)"
            );
        }
    }

    private async Task CompareWithStoredAsync()
    {
        // Two systems may well give out the same ids, and one's file must not overwrite the other's bookings.
        await staging.RejectAsync(
            idAt,
            "row IN (SELECT row FROM differing WHERE is_another_donors)",
            "format('The booking %L is another donor''s. Only PUT /bookings/{id} corrects that.', id)"
        );
        PassedOver = await staging.ReportAsync(
            """
            WITH gone AS (
                DELETE FROM staged s USING differing d WHERE d.row = s.row AND d.is_stale AND NOT rejected
                RETURNING s.row, format('The row is older than the stored booking, which stays %s for %s.',
                    d.status, to_char(d.date, 'YYYY-MM-DD')))
            SELECT * FROM gone ORDER BY row
            """,
            statusAt,
            staging.Findings.Warning
        );
        await staging.ExecuteAsync(
            """
            UPDATE staged s SET deferred_until = d.deferred_until FROM differing d
            WHERE d.row = s.row AND s.deferred_until IS NULL AND d.deferred_until IS NOT NULL
            """
        );
    }

    // An outcome beats the rest, and then the sender's time decides. Without one, a cancellation beats the booking of the
    // same visit, and gives way to that of another.
    private async Task ChooseAmongRepeatsAsync()
    {
        var repeats = await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE rivals (row integer, chosen integer, is_shared boolean, until date, made_on date) ON COMMIT DROP;
            INSERT INTO rivals
            SELECT row, first_value(row) OVER (PARTITION BY id ORDER BY
                    status IN {Outcomes} DESC, updated_at DESC NULLS LAST, status = 'donated' DESC, status = 'deferred' DESC,
                    is_called_off, status = 'cancelled' DESC, row DESC),
                min(donor_id) OVER same <> max(donor_id) OVER same, max(deferred_until) OVER same, min(booked_on) OVER same
            FROM (
                SELECT *, bool_or(status = 'cancelled') OVER (PARTITION BY id, date, recipient_id) AS is_called_off FROM staged
                WHERE NOT rejected AND id IN (SELECT id FROM staged WHERE NOT rejected GROUP BY id HAVING count(*) > 1)) AS repeated
            WINDOW same AS (PARTITION BY id);
            ANALYZE rivals
            """
        );
        if (repeats == 0)
        {
            return;
        }

        await staging.RejectAsync(
            idAt,
            "row IN (SELECT row FROM rivals WHERE is_shared)",
            "format('The rows of the booking %L name different donors.', id)"
        );
        await staging.ExecuteAsync(
            "UPDATE staged s SET deferred_until = until, booked_on = made_on FROM rivals r WHERE r.row = s.row AND r.row = chosen"
        );
        await staging.ReportAsync(
            """
            WITH gone AS (
                DELETE FROM staged s USING rivals r WHERE r.row = s.row AND r.row <> chosen AND NOT rejected
                RETURNING s.row, format('The row is a duplicate of row %s, which holds.', chosen))
            SELECT * FROM gone ORDER BY row
            """,
            idAt,
            staging.Findings.Warning
        );
    }
}
