using MatchingService.Engine.Delivery;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports.Feedback;

/// <summary>
/// Past donations from before their donor's first notification, as all of a new service's history is. Nothing can be
/// credited with them or be wrong with their time, so they need not leave the database for <see cref="ActionAttributor"/>.
/// </summary>
internal sealed class UninvitedDonations
{
    private readonly Staging staging;
    private readonly Region[] zones;
    private DateOnly? latest;

    /// <param name="occurredAt">The column of the actions' times.</param>
    public UninvitedDonations(Staging staging, Column occurredAt)
    {
        this.staging = staging;
        zones = [.. staging.Regions.DistinctBy(region => region.Zone.Id)];
        staging.Add(StagedColumn.Date("past_date"), occurredAt, at =>
            staging.Table.Time(at) is { } time ? PastDateOf(new(time.Clock, time.Offset)) : null
        );
    }

    /// <summary>Adds them to a table that has the columns of <see cref="FeedbackWriter.RowsOf"/>.</summary>
    /// <returns>How many there are.</returns>
    public async Task<int> AddToAsync(string table)
    {
        if (latest is not { } last)
        {
            return 0;
        }

        // The extra day allows for a region that has changed its zone. Every later step goes donor by donor.
        return await staging.ExecuteAsync(
            $"""
            INSERT INTO {table} (row, followed, donor_id, action, has_time, acted_on, date, kind, recipient_id)
            SELECT row, '{Guid.Empty}', donor_id, action, true, past_date, past_date, coalesce(product, 'unstated'),
                nullif(recipient_id, $1)
            FROM staged s
            WHERE NOT rejected AND took_place AND action = 'donation' AND notification_id IS NULL AND past_date IS NOT NULL
                AND EXISTS (SELECT FROM donors d WHERE d.id = s.donor_id AND {staging.InScope("d")} {staging.LookUp})
                AND NOT EXISTS (
                    SELECT FROM notifications n WHERE n.donor_id = s.donor_id AND n.date <= past_date + 1 AND n.id < $2)
            ORDER BY donor_id, past_date
            """,
            FeedbackBody.UnknownSite,
            RunIds.StartOf(last.AddDays(2))
        );
    }

    // Null unless it is the same in every region, and over in all of them.
    private DateOnly? PastDateOf(WrittenInstant time)
    {
        var date = DateIn(zones[0]);
        if (date >= staging.Dates.EarliestToday || zones.Skip(1).Any(region => DateIn(region) != date))
        {
            return null;
        }

        latest = latest > date ? latest : date;
        return date;

        DateOnly DateIn(Region region) => region.DateAt(time.In(region.Zone));
    }
}
