using MatchingService.Core.Filling;
using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

internal static class LearntShowRates
{
    /// <summary>What each region's bookings have shown, whether or not its operator has set a rate.</summary>
    /// <param name="regions">Each with its today.</param>
    public static async Task<Dictionary<string, double>> LearntShowRatesAsync(
        this MatchingDb db,
        IReadOnlyList<(Region Region, DateOnly Today)> regions,
        CancellationToken cancellation
    )
    {
        List<string> ids = [.. regions.Select(one => one.Region.Id)];
        List<DateOnly> todays = [.. regions.Select(one => one.Today)];
        return await db
            .Database.SqlQuery<Outcomes>(
                $"""
                SELECT asked.region_id, coalesce(sum(kept), 0) AS kept, coalesce(sum(no_shows), 0) AS no_shows,
                    coalesce(sum(booked) FILTER (WHERE date < today), 0) AS unsettled
                FROM unnest({ids}, {todays}) AS asked (region_id, today)
                LEFT JOIN recipients p USING (region_id)
                LEFT JOIN LATERAL (
                    SELECT date, booked, kept, no_shows FROM visit_tallies
                    WHERE recipient_id = p.id AND date BETWEEN today - {ShowRates.WindowDays} AND today
                        AND booked + kept + no_shows > 0 OFFSET 0) AS t ON true
                GROUP BY 1
                """
            )
            .ToDictionaryAsync(
                one => one.RegionId,
                one => ShowRates.Learnt(one.Kept, one.NoShows, one.Unsettled),
                cancellation
            );
    }

    private sealed record Outcomes(string RegionId, long Kept, long NoShows, long Unsettled);
}
