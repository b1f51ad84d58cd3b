using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>An <see cref="OfferedDate"/>, with its slots as they stand.</summary>
internal sealed class Offer
{
    public required string RegionId { get; init; }
    public required string RecipientId { get; init; }
    public bool IsEvent { get; init; }
    public DateOnly Date { get; init; }

    /// <summary>
    /// As they are now, unless the date is past. 0 where it has closed, and null where the limit is gone.
    /// </summary>
    public int? Slots { get; init; }
    public double ShowRate { get; init; }
    public DateOnly FirstRunOn { get; init; }
    public DateOnly LastRunOn { get; init; }
}

internal static class Offers
{
    /// <summary>
    /// The dates with slots, from a period's first day on, that a run up to its last day could invite to.
    /// </summary>
    /// <param name="periods">One for each of <paramref name="regionIds"/>.</param>
    public static IQueryable<Offer> OffersOf(this MatchingDb db, List<string> regionIds, List<Period> periods)
    {
        var firstDays = periods.ConvertAll(period => period.From);
        var lastDays = periods.ConvertAll(period => period.To);
        return db.Database.SqlQuery<Offer>(
            $"""
            SELECT o.region_id, o.recipient_id, p.kind = 'event' AS is_event, o.date,
                CASE
                    WHEN o.date < ahead.first_date THEN o.slots
                    WHEN p.region_id = o.region_id AND recipient_is_open(p, a, ahead.first_date, o.date)
                        THEN coalesce(a.slots, p.slots)
                    ELSE 0
                END AS slots,
                o.show_rate, o.first_run_on, o.last_run_on
            FROM unnest({regionIds}, {firstDays}, {lastDays}) AS period (region_id, first_day, last_day)
            CROSS JOIN LATERAL (
                SELECT date + (expires_at <= matching_now())::int AS first_date
                FROM runs WHERE region_id = period.region_id ORDER BY date DESC LIMIT 1) AS ahead
            JOIN offered_dates o ON o.region_id = period.region_id AND o.date >= first_day
                AND o.first_run_on <= last_day
            JOIN recipients p ON p.id = o.recipient_id
            LEFT JOIN availability a ON a.recipient_id = o.recipient_id AND a.date = o.date
            """
        );
    }
}
