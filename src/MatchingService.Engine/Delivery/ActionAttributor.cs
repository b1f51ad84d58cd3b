using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>
/// Finds the notification and the donor of each item of feedback, and checks its time. It stores nothing.
/// </summary>
internal sealed class ActionAttributor(MatchingDb db, EngineOptions options, DateTimeOffset now)
{
    public async Task<List<ReportedAction>> AttributeAsync(IReadOnlyList<FeedbackBody> items)
    {
        var ids = items.Select(item => item.NotificationId).OfType<Guid>().Distinct().ToList();
        var unknown = await IssuedIds.FindUnknownAsync(db, ids);
        var named = (
            ids.Count == 0 ? [] : await Creditable.ReadAsync(db, db.Notifications.Where(row => ids.Contains(row.Id)))
        ).ToDictionary(row => row.Id);
        var withoutRow = items.Where(item => item.NotificationId is not { } id || !named.ContainsKey(id)).ToList();
        var donors = await ReadDonorsAsync(withoutRow, unknown);
        // Only their zones are read, and the default region's serves where an action has none.
        var regions = await db.Regions.IgnoreQueryFilters().AsNoTracking().ToDictionaryAsync(region => region.Id);

        var actions = items
            .Select(item =>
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
            )
            .ToList();
        var histories = await ReadHistoriesAsync(
            actions.FindAll(action => action.Attribution == Attribution.Unattributed)
        );
        return actions.ConvertAll(action =>
        {
            if (action.Attribution != Attribution.Unattributed)
            {
                return action;
            }

            var invitation = action.Body.NotificationId is { } id ? named[id] : null;
            var region = regions[invitation?.RegionId ?? donors.Regions[action.DonorId!]];
            return histories.CreditFor(action, invitation, region) is { } credited
                ? action with
                {
                    Attribution = Attribution.Attributed,
                    NotificationId = credited,
                }
                : action;
        });
    }

    // An appointment may be dated by its own day, which can be a year after it was first reported.
    private Task<DonorHistories> ReadHistoriesAsync(List<ReportedAction> actions)
    {
        var asked = actions.FindAll(action =>
            action.Body is not { NotificationId: not null, RecipientId: null, Action: not FeedbackAction.Donation }
        );
        var from = asked.Min(action =>
            (DateOnly?)
                action.ActedOn.AddDays(action.Body.Action == FeedbackAction.Appointment ? -Booking.MostDaysAhead : 0)
        );
        return DonorHistories.ReadAsync(
            db,
            [.. asked.Select(action => action.DonorId!).Distinct()],
            from ?? default,
            options.AttributionDays
        );
    }

    private ReportedAction OfNotification(FeedbackBody item, Creditable notification, Region region)
    {
        var action = Dated(item, Attribution.Unattributed, notification.DonorId, region);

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

        var attribution = item.NotificationId is null ? Attribution.Unattributed : Attribution.Removed;
        return Dated(item, attribution, donorId, regions[regionId]);
    }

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
                _ when date > latest.AddDays(Booking.MostDaysAhead) => $"must not be over a year ahead, as {date:O} is",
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
            return new Donors([], [], ofExpired);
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
                        AND ({!db.Caller.IsScoped} OR region_id = ANY({db.Caller.Regions ?? []})) OFFSET 0)
                """
            )
            .ToListAsync();

        return new Donors(regions, [.. erased], ofExpired);
    }

    /// <param name="Regions">The region of each donor who is stored.</param>
    /// <param name="OfExpired">The donor of each notification that retention has dropped.</param>
    private sealed record Donors(
        Dictionary<string, string> Regions,
        HashSet<string> Erased,
        Dictionary<Guid, string> OfExpired
    );
}
