using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

internal static class FeedbackWriter
{
    /// <summary>
    /// Stores actions in the caller's transaction. An action proves delivery, so its notification becomes <c>sent</c>.
    /// A donation starts the donor's interval whether or not it has a notification.
    /// </summary>
    public static async Task<FeedbackResult> RecordAsync(
        MatchingDb db,
        IReadOnlyList<ReportedAction> actions,
        DateTimeOffset now
    )
    {
        Guid[] ids = [.. actions.Select(action => action.NotificationId).OfType<Guid>().Distinct()];
        var stored = await IssuedIds.LockAsync(db, ids);
        var keys = db
            .Feedback.Where(entry => ids.Contains(entry.NotificationId))
            .Select(entry => new FeedbackKey(entry.NotificationId, entry.Action));
        var known = await keys.ToHashSetAsync();

        var added = new List<ReportedAction>();
        var donations = new List<ReportedAction>();
        var duplicates = 0;
        foreach (var action in actions)
        {
            var isDuplicate = false;
            if (action.NotificationId is { } id && stored.ContainsKey(id))
            {
                isDuplicate = !known.Add(new FeedbackKey(id, action.Body.Action));
                duplicates += isDuplicate ? 1 : 0;
                added.AddRange(isDuplicate ? [] : [action]);
            }

            // A repeat with no time of its own must not move the donation to the day of the retry.
            var isRetry = isDuplicate && action.Body.OccurredAt is null;
            if (action is { Body.Action: FeedbackAction.Donation, DonorId: not null } && !isRetry)
            {
                donations.Add(action);
            }
        }

        await AddEntriesAsync(db, added, now);
        await AddDonationsAsync(db, donations);
        var unattributed = actions.Count(action => action.Attribution == Attribution.Unattributed);
        var removed = actions.Count - added.Count - duplicates - unattributed;
        return new FeedbackResult(added.Count, duplicates, removed, unattributed);
    }

    private static async Task AddEntriesAsync(MatchingDb db, List<ReportedAction> added, DateTimeOffset now)
    {
        if (added.Count == 0)
        {
            return;
        }

        var ids = added.ConvertAll(action => action.NotificationId!.Value);
        var kinds = added.ConvertAll(action => action.Body.Action.ToText());
        var times = added.ConvertAll(action => action.OccurredAt);
        var donors = added.ConvertAll(action => action.DonorId);
        var dates = added.ConvertAll(action => action.ActedOn);
        await db.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO feedback (notification_id, action, occurred_at, received_at)
            SELECT *, {now} FROM unnest({ids}, {kinds}, {times});

            UPDATE notifications SET meaningful_action = true, status = 'sent'
            WHERE id = ANY({ids}) AND NOT meaningful_action;

            UPDATE donors SET last_action_on = greatest(last_action_on, latest.date)
            FROM (
                SELECT donor, max(date) AS date FROM unnest({donors}, {dates}) AS given (donor, date)
                GROUP BY 1) AS latest
            WHERE id = donor
            """
        );
    }

    private static async Task AddDonationsAsync(MatchingDb db, List<ReportedAction> donations)
    {
        if (donations.Count == 0)
        {
            return;
        }

        var donors = donations.ConvertAll(action => action.DonorId);
        var dates = donations.ConvertAll(action => action.Date);
        var ids = donations.ConvertAll(action => action.NotificationId ?? action.Body.NotificationId ?? Guid.Empty);

        var kinds = donations.ConvertAll(action => action.Body.Product?.ToText() ?? DonationKind.Unstated.ToText());

        // A donor's row is locked first, so that an erasure either removes these rows or is seen by the last statement.
        await db.Database.ExecuteSqlAsync(
            $"""
            SELECT FROM donors WHERE id = ANY({donors}) ORDER BY id FOR NO KEY UPDATE;

            INSERT INTO donations (donor_id, date, notification_id, kind)
            SELECT given.* FROM unnest({donors}, {dates}, {ids}, {kinds}) AS given (donor, date, id, kind)
            JOIN donors d ON d.id = donor
            ON CONFLICT DO NOTHING;

            SELECT refresh_donations({donors});

            UPDATE erased_donors e SET (last_donated_on, donation_dates, donation_products) = (
                SELECT greatest(e.last_donated_on, max(date)), array_agg(date), array_agg(product) FROM (
                    SELECT * FROM donations_of(e.donation_dates, e.donation_products, NULL, e.last_donated_on)
                    UNION
                    SELECT date, product_number(kind) FROM unnest(given.dates, given.kinds) AS report (date, kind)
                    WHERE kind <> 'unstated' OR array_position(e.donation_dates, date) IS NULL) AS history)
            FROM (
                SELECT donor, array_agg(date) AS dates, array_agg(kind) AS kinds
                FROM unnest({donors}, {dates}, {kinds}) AS report (donor, date, kind)
                WHERE NOT EXISTS (SELECT FROM donors WHERE id = donor) GROUP BY 1) AS given
            WHERE id_hash = erased_hash(donor)
            """
        );
    }
}
