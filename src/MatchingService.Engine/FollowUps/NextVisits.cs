using MatchingService.Engine.Models;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.FollowUps;

/// <summary>Finds the next date for a donor who missed a visit. It is found at each read, so it is never stale.</summary>
internal static class NextVisits
{
    private const int FewDonors = 100;

    public static async Task<List<FollowUpView>> ViewsAsync(
        MatchingDb db,
        ModelRegistry models,
        List<FollowUp> rows,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var found = new Dictionary<Guid, ToldVisit>();
        var missed = rows.Where(row => row is { Kind: FollowUpKind.Missed, Status: NotificationStatus.Chosen });
        foreach (var inRegion in missed.GroupBy(row => row.RegionId))
        {
            var region = await db.Regions.AsNoTracking().SingleAsync(one => one.Id == inRegion.Key, cancellation);
            var byDonor = inRegion.ToLookup(row => row.DonorId);
            var blocks = DonorReader.ReadAsync(
                db,
                $"SELECT {DonorColumns.List}, 1::float8 FROM donors WHERE id = ANY($1) AND region_id = $2",
                [byDonor.Select(own => own.Key).ToArray(), region.Id],
                cancellation
            );
            var read = await blocks.ToListAsync(cancellation);
            var only = PartFor([.. read.SelectMany(donors => donors)], inRegion, region);
            var day = await RegionDay.LoadAsync(db, models, region, region.DateAt(now), cancellation, only: only);
            foreach (var donors in read)
            {
                using var edges = new EdgeBlock(day, donors);
                foreach (var (index, donor) in donors.Index())
                {
                    foreach (var row in byDonor[donor.Id])
                    {
                        if (Find(day, donor, NearestFirst(day, edges, index, row.RecipientId)) is { } visit)
                        {
                            found[row.Id] = visit;
                        }
                    }
                }
            }
        }

        var wordings = await Wordings.ReadAsync(db, found.Values, cancellation);
        return rows.ConvertAll(row =>
            FollowUpView.Of(
                row,
                found.TryGetValue(row.Id, out var next) ? Visit.Of(next.RecipientId, next.Date, wordings[next]) : null
            )
        );
    }

    /// <returns>Null for so many donors that they reach much of the region.</returns>
    private static DayPart? PartFor(List<DonorRow> donors, IEnumerable<FollowUp> rows, Region region) =>
        donors.Count > FewDonors
            ? null
            : new(recipient =>
                rows.Any(row => row.RecipientId == recipient.Id)
                || donors.Exists(donor => DayPart.MayReach(donor, recipient, region))
            );

    /// <summary>The donor's recipients. The one that they booked comes first, since they chose it.</summary>
    private static IEnumerable<int> NearestFirst(RegionDay day, EdgeBlock edges, int donor, string bookedId)
    {
        var others = edges.Recipients(donor).ToArray().Zip(edges.DistancesKm(donor).ToArray());
        var booked = Array.FindIndex(day.Recipients, recipient => recipient.Id == bookedId);
        return others.OrderBy(edge => edge.Second).Select(edge => edge.First).Prepend(booked).Where(at => at >= 0);
    }

    // From tomorrow, or after the region's notice, for as far as a day knows the calendar.
    private static ToldVisit? Find(RegionDay day, DonorRow donor, IEnumerable<int> recipients)
    {
        var notice = day.Region.NoticeDays;
        var dates = new Period(day.Date.AddDays(Math.Max(1, notice)), day.Date.AddDays(notice + day.Region.PeriodDays));
        foreach (var recipient in recipients)
        {
            foreach (var date in dates.Dates())
            {
                if (
                    day.Visits.IsOpen(recipient, date)
                    && day.Visits.HasRoom(recipient, date)
                    && donor.VisitDatesOn(day.Rules, date.AddDays(-notice)).Suits(day.Recipients[recipient].Product, 0)
                )
                {
                    return new ToldVisit(Guid.Empty, day.Recipients[recipient].Id, date);
                }
            }
        }

        return null;
    }
}
