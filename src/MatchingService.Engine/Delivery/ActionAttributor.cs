using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>
/// Finds the notification and the donor of each item of feedback, and checks its time. It stores nothing.
/// </summary>
internal sealed class ActionAttributor(MatchingDb db, EngineOptions options, DateTimeOffset now)
{
    /// <summary>An appointment may be dated by its own day, which is ahead.</summary>
    private const int MostDaysAhead = 366;

    public async Task<List<ReportedAction>> AttributeAsync(IReadOnlyList<FeedbackBody> items)
    {
        var ids = items.Select(item => item.NotificationId).OfType<Guid>().Distinct().ToList();
        var unknown = await IssuedIds.FindUnknownAsync(db, ids);
        var named = await Project(db.Notifications.Where(row => ids.Contains(row.Id))).ToDictionaryAsync(row => row.Id);
        var withoutRow = items.Where(item => item.NotificationId is not { } id || !named.ContainsKey(id)).ToList();
        var donors = await ReadDonorsAsync(withoutRow, unknown);
        // Only their zones are read, and the default region's serves where an action has none.
        var regions = await db.Regions.IgnoreQueryFilters().AsNoTracking().ToDictionaryAsync(region => region.Id);

        return
        [
            .. items.Select(item =>
                item.NotificationId switch
                {
                    { } id when named.TryGetValue(id, out var row) => OfNotification(item, row, regions[row.RegionId]),
                    { } id when unknown.Contains(id) => Dated(
                        item,
                        Attribution.UnknownNotification,
                        null,
                        regions[Region.DefaultId]
                    ),
                    _ => OfDonor(item, donors, regions),
                }
            ),
        ];
    }

    private static IQueryable<Notified> Project(IQueryable<Notification> rows) =>
        rows.Select(row => new Notified(row.Id, row.DonorId, row.RegionId, row.Date, row.VisitDate ?? row.Date));

    private ReportedAction OfNotification(FeedbackBody item, Notified notification, Region region)
    {
        var action = Dated(item, Attribution.Attributed, notification.DonorId, region) with
        {
            NotificationId = notification.Id,
        };

        // The time of arrival is never at fault, even where a region has since moved to the west.
        return item.OccurredAt is null || action.Date >= notification.Date
            ? action
            : action with
            {
                TimeFault =
                    $"must not be before its notification, of {notification.Date:O}. "
                    + "Report an earlier donation by donorId alone",
            };
    }

    private ReportedAction OfDonor(FeedbackBody item, Donors donors, Dictionary<string, Region> regions)
    {
        var donorId = item.NotificationId is { } id
            ? donors.OfExpired.GetValueOrDefault(id, item.DonorId!)
            : item.DonorId;
        if (donorId is null || !donors.Regions.TryGetValue(donorId, out var regionId))
        {
            var isErased = donorId is not null && donors.Erased.Contains(donorId);
            if (item.NotificationId is not { } removed)
            {
                return Dated(
                    item,
                    isErased ? Attribution.Removed : Attribution.UnknownDonor,
                    donorId,
                    regions[Region.DefaultId]
                );
            }

            // An id beside a removed notification is only the sender's word, and may be that of another region's donor.
            var isTrusted = !db.Caller.IsScoped || isErased || donors.OfExpired.ContainsKey(removed);
            return Dated(item, Attribution.Removed, isTrusted ? donorId : null, regions[Region.DefaultId]);
        }

        if (item.NotificationId is not null)
        {
            return Dated(item, Attribution.Removed, donorId, regions[regionId]);
        }

        var action = Dated(item, Attribution.Unattributed, donorId, regions[regionId]);

        var latest = donors.Notifications[donorId].Where(row => IsInWindow(row, action.ActedOn)).MaxBy(row => row.Date);
        return latest is null
            ? action
            : action with
            {
                Attribution = Attribution.Attributed,
                NotificationId = latest.Id,
            };
    }

    // A visit on the very date that the donor was invited to counts, however long the notice was.
    private bool IsInWindow(Notified notification, DateOnly date) =>
        notification.Date <= date
        && (date <= notification.Date.AddDays(options.AttributionDays) || date <= notification.VisitDate);

    private ReportedAction Dated(FeedbackBody item, Attribution attribution, string? donorId, Region region)
    {
        var occurredAt = item.OccurredAt?.In(region.Zone) ?? now;
        var date = region.DateAt(occurredAt);
        var latest = Donor.LatestDonationDate(now);
        return new ReportedAction(item, attribution, NotificationId: null, donorId, occurredAt, date)
        {
            ActedOn = occurredAt < now ? date : region.DateAt(now),
            TimeFault = item.Action switch
            {
                FeedbackAction.Donation when date > latest => $"must not be in the future, as {date:O} is",
                _ when date > latest.AddDays(MostDaysAhead) => $"must not be over a year ahead, as {date:O} is",
                _ => null,
            },
        };
    }

    private async Task<Donors> ReadDonorsAsync(List<FeedbackBody> items, HashSet<Guid> unknown)
    {
        var expiredDonations = items
            .Where(item => item.Action == FeedbackAction.Donation)
            .Select(item => item.NotificationId)
            .OfType<Guid>()
            .Except(unknown);
        var ofExpired = await ExpiredNotifications.FindDonorsAsync(db, [.. expiredDonations]);
        var ids = items.Select(item => item.DonorId).OfType<string>().Union(ofExpired.Values).ToList();
        if (ids.Count == 0)
        {
            return new Donors([], [], ofExpired, Array.Empty<Notified>().ToLookup(row => row.DonorId));
        }

        var regions = await db
            .Donors.Where(donor => ids.Contains(donor.Id))
            .Select(donor => new { donor.Id, donor.RegionId })
            .ToDictionaryAsync(donor => donor.Id, donor => donor.RegionId);
        var missing = ids.FindAll(id => !regions.ContainsKey(id));
        var erased = await db
            .Database.SqlQuery<string>(
                $"""
                SELECT id FROM unnest({missing}) AS id
                WHERE EXISTS (
                    SELECT FROM erased_donors WHERE id_hash = erased_hash(id)
                        AND ({!db.Caller.IsScoped} OR region_id = ANY({db.Caller.Regions ?? []})))
                """
            )
            .ToListAsync();

        // No zone is more than a day from UTC, so this bound leaves out only weeks that cannot matter.
        var earliest = items.Min(item => item.OccurredAt?.Local ?? now.UtcDateTime);
        var reach = Math.Max(options.AttributionDays, Region.MaxNoticeDays + Region.MaxVisitDays) + 2;
        var firstId = RunIds.StartOf(DateOnly.FromDateTime(earliest).AddDays(-reach));
        var delivered = db
            .Notifications.Where(row => row.Id >= firstId && ids.Contains(row.DonorId))
            .Where(row => row.Status == NotificationStatus.Chosen || row.Status == NotificationStatus.Sent);
        var notifications = await Project(delivered).ToListAsync();
        return new Donors(regions, [.. erased], ofExpired, notifications.ToLookup(row => row.DonorId));
    }

    private sealed record Notified(Guid Id, string DonorId, string RegionId, DateOnly Date, DateOnly VisitDate);

    /// <param name="Regions">The region of each donor who is stored.</param>
    /// <param name="OfExpired">The donor of each notification that retention has dropped.</param>
    private sealed record Donors(
        Dictionary<string, string> Regions,
        HashSet<string> Erased,
        Dictionary<Guid, string> OfExpired,
        ILookup<string, Notified> Notifications
    );
}
