using MatchingService.Storage;
using MatchingService.Storage.Queries;

namespace MatchingService.Engine.Delivery;

/// <summary>Credits notifications with actions, for feedback and for bookings alike. Triggers take them to the figures.</summary>
internal static class ActionWriter
{
    /// <summary>An action proves delivery, so its notification becomes <c>sent</c>.</summary>
    /// <param name="given">
    /// Each action's <c>notification_id</c>, <c>donor_id</c>, <c>action</c>, <c>occurred_at</c> and <c>acted_on</c>, with
    /// one row for each notification and action.
    /// </param>
    /// <returns>How many were new.</returns>
    public static async Task<int> AddAsync(MatchingDb db, SqlRows given, DateTimeOffset now, bool ofBookings)
    {
        var rows = given.Into(given.Sql, ("received", now.ToUniversalTime()), ("of_bookings", ofBookings));
        var added = await rows.RunAsync(
            db,
            $"""
            UPDATE donors d SET last_action_on = latest.date FROM (
                SELECT donor_id, max(acted_on) AS date FROM {rows} AS g
                WHERE NOT EXISTS (SELECT FROM feedback f WHERE f.notification_id = g.notification_id AND f.action = g.action OFFSET 0)
                GROUP BY 1) AS latest
            WHERE d.id = latest.donor_id AND (d.last_action_on >= latest.date) IS NOT TRUE;

            WITH added AS (
                INSERT INTO feedback (notification_id, action, occurred_at, received_at, of_booking)
                SELECT notification_id, action, occurred_at, @received, @of_bookings FROM {rows} AS g
                WHERE EXISTS (SELECT FROM notifications n WHERE n.id = g.notification_id OFFSET 0)
                ON CONFLICT DO NOTHING RETURNING 1)
            SELECT count(*)::int FROM added;

            UPDATE notifications SET meaningful_action = true, status = 'sent'
            WHERE id = ANY(ARRAY(SELECT notification_id FROM {rows} AS g)) AND NOT meaningful_action;

            UPDATE feedback f SET of_booking = false FROM {rows} AS g
            WHERE NOT @of_bookings AND f.of_booking AND f.notification_id = g.notification_id AND f.action = g.action
            """
        );
        return (int)added!;
    }
}
