using MatchingService.Core.Filling;
using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>
/// What some regions have sent and heard, each from its own first day on. Rows come
/// in order, so that their sums are the same every time, and OFFSET 0 keeps each join a look-up.
/// </summary>
internal sealed class FeedQueries(MatchingDb db, List<string> regionIds, List<DateOnly> firstDays)
{
    public IQueryable<FirstBatch> FirstBatches() =>
        db.Database.SqlQuery<FirstBatch>(
            $"""
            SELECT region_id, min(date) AS date, (array_agg(model ORDER BY date DESC, id))[1] AS latest_model
            FROM unnest({regionIds}, {firstDays}) AS since (region_id, first_day) JOIN scored_batches USING (region_id)
            WHERE date >= first_day GROUP BY 1
            """
        );

    public IQueryable<Arrived> Arrivals() =>
        db.Database.SqlQuery<Arrived>(
            $"""
            SELECT region_id AS owner, booked_on AS arrived_on, date AS visit_date,
                count(*) FILTER (WHERE booked_on < date OR status = 'booked') AS ahead,
                count(*) FILTER (WHERE notification_id IS NULL AND status <> 'cancelled') AS unprompted,
                count(*) FILTER (WHERE status = 'cancelled' AND booked_on < date AND (
                    SELECT recipient_is_open(p, a, k.date, k.date)
                    FROM (SELECT) AS one LEFT JOIN availability a ON a.recipient_id = p.id AND a.date = k.date)) AS cancelled
            FROM unnest({regionIds}, {firstDays}) AS since (region_id, first_day) JOIN recipients p USING (region_id),
            LATERAL (
                SELECT booked_on, date, status, notification_id FROM bookings
                WHERE recipient_id = p.id AND date >= first_day OFFSET 0) AS k
            GROUP BY 1, 2, 3 ORDER BY 1, 2, 3
            """
        );

    /// <summary>One that came after the date of its invitation is no answer in time.</summary>
    public IQueryable<Answered> Bookings() =>
        db.Database.SqlQuery<Answered>(
            $"""
            SELECT p.region_id AS owner, model, b.date AS sent_on, booked_on AS answered_on, sum(answers)::int8 AS answers
            FROM unnest({regionIds}, {firstDays}) AS since (region_id, first_day) JOIN recipients p USING (region_id)
            CROSS JOIN LATERAL (
                SELECT run_id, visit_date, booked_on, count(*) AS answers
                FROM bookings, LATERAL (SELECT run_id, visit_date FROM notifications WHERE id = notification_id OFFSET 0) AS n
                WHERE recipient_id = p.id AND date >= first_day AND notification_id IS NOT NULL AND booked_on <= visit_date
                    AND (status <> 'cancelled' OR booked_on < date)
                GROUP BY 1, 2, 3) AS k
            JOIN scored_batches b ON b.id = k.run_id AND b.region_id = p.region_id AND b.date >= first_day
            WHERE EXISTS (
                SELECT FROM invitation_tallies WHERE run_id = b.id AND recipient_id = p.id AND visit_date = k.visit_date OFFSET 0)
            GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4
            """
        );

    public IQueryable<Answered> Donations() =>
        db.Database.SqlQuery<Answered>(
            $"""
            WITH given AS (
                SELECT b.region_id, model, b.date, notification_id, (occurred_at AT TIME ZONE 'UTC')::date AS given_on
                FROM unnest({regionIds}, {firstDays}) AS since (region_id, first_day)
                JOIN scored_batches b ON b.region_id = since.region_id AND b.date >= first_day,
                LATERAL (
                    SELECT notification_id, occurred_at FROM feedback
                    WHERE notification_id > b.id AND notification_id < (left(b.id::text, 28) || 'ffffffff')::uuid
                        AND action = 'donation' OFFSET 0) AS f
                WHERE EXISTS (SELECT FROM invitation_tallies WHERE run_id = b.id OFFSET 0)),
            booked AS MATERIALIZED (
                SELECT notification_id
                FROM unnest({regionIds}, {firstDays}) AS since (region_id, first_day) JOIN recipients p USING (region_id),
                LATERAL (
                    SELECT notification_id FROM bookings
                    WHERE recipient_id = p.id AND date >= first_day AND status <> 'cancelled' OFFSET 0) AS k
                WHERE notification_id IS NOT NULL)
            SELECT region_id AS owner, model, date AS sent_on, given_on AS answered_on, count(*) AS answers
            FROM given JOIN (SELECT notification_id FROM given EXCEPT TABLE booked) AS unbooked USING (notification_id)
            GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4
            """
        );

    /// <summary>By region.</summary>
    public IQueryable<Invited> Invitations() =>
        db.Database.SqlQuery<Invited>(
            $"""
            SELECT region_id AS owner, model, date AS sent_on, visit_date, weight, predicted, notifications
            FROM unnest({regionIds}, {firstDays}) AS since (region_id, first_day) JOIN scored_batches b USING (region_id),
            LATERAL (
                SELECT visit_date, sum(weight) AS weight, sum(expected) AS predicted, sum(notifications) AS notifications
                FROM invitation_tallies WHERE run_id = b.id AND notifications > 0 GROUP BY 1) AS i
            WHERE date >= first_day ORDER BY 1, 2, 3, 4, 5
            """
        );

    /// <summary>By recipient, for some of the regions' recipients.</summary>
    /// <param name="firstDates">The first visit date to read of each.</param>
    public IQueryable<Invited> InvitationsTo(List<string> recipientIds, List<DateOnly> firstDates) =>
        db.Database.SqlQuery<Invited>(
            $"""
            SELECT recipient_id AS owner, model, b.date AS sent_on, visit_date, weight, expected AS predicted,
                notifications::int8
            FROM unnest({recipientIds}, {firstDates}) AS wanted (recipient_id, first_date)
            JOIN recipients p ON p.id = recipient_id
            JOIN unnest({regionIds}, {firstDays}) AS since (region_id, first_day) USING (region_id)
            JOIN scored_batches b ON b.region_id = p.region_id AND b.date >= first_day,
            LATERAL (
                SELECT visit_date, weight, expected, notifications FROM invitation_tallies
                WHERE run_id = b.id AND recipient_id = p.id AND visit_date >= first_date AND notifications > 0 OFFSET 0) AS i
            ORDER BY 1, 2, 3, 4, 5
            """
        );

    /// <inheritdoc cref="InvitationsTo"/>
    public IQueryable<DateRecord> DatesOf(List<string> recipientIds, List<DateOnly> firstDates, Period except) =>
        db.Database.SqlQuery<DateRecord>(
            $"""
            SELECT id AS owner, own.* FROM unnest({recipientIds}, {firstDates}) AS wanted (id, first_date), LATERAL (
                SELECT date, expected AS predicted, booked, kept, no_shows,
                    coalesce(answers, 0)::int AS answers, coalesce(credited, 0)::int AS credited,
                    coalesce(unprompted, 0)::int AS unprompted
                FROM visit_tallies LEFT JOIN (
                    SELECT date, count(notification_id) AS answers,
                        count(notification_id) FILTER (WHERE status <> 'cancelled') AS credited,
                        count(*) FILTER (WHERE notification_id IS NULL AND status <> 'cancelled' AND booked_on < date) AS unprompted
                    FROM bookings WHERE recipient_id = wanted.id AND date >= first_date
                        AND date NOT BETWEEN {except.From} AND {except.To}
                    GROUP BY 1) AS k USING (date)
                WHERE recipient_id = wanted.id AND date >= first_date
                    AND date NOT BETWEEN {except.From} AND {except.To} OFFSET 0) AS own
            ORDER BY 1, 2
            """
        );
}

/// <summary>The date of a region's first batch since a day, and what scored its latest.</summary>
internal sealed record FirstBatch(string RegionId, DateOnly Date, string LatestModel);
