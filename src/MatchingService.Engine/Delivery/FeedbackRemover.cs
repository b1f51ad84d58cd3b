using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>
/// Takes back mistaken actions. Triggers bring the rates into step, and the donor's last action and last donation go
/// back to what the remaining feedback says. A notification stays <c>sent</c>.
/// </summary>
internal sealed class FeedbackRemover(MatchingDb db)
{
    /// <returns>How many actions were taken back.</returns>
    public Task<int> RemoveByNotificationAsync(Guid id, FeedbackAction action) =>
        db.InTransactionAsync(async () =>
        {
            var donorId = await db
                .Notifications.Where(row => row.Id == id)
                .Select(row => row.DonorId)
                .SingleOrDefaultAsync()
                ?? (await ExpiredNotifications.FindDonorsAsync(db, [id])).GetValueOrDefault(id);
            if (donorId is null || await ReadAsync(donorId) is not { } history)
            {
                return 0;
            }

            var entries = history.Entries.FindAll(entry => entry.NotificationId == id && entry.Action == action);
            var donations = history.Donations.FindAll(row =>
                row.NotificationId == id && action == FeedbackAction.Donation
            );
            return await RemoveAsync(history, entries, donations);
        });

    /// <summary>A donation is also taken back where the donor list gave that date, but not where a booking reports it.</summary>
    /// <returns>How many actions were taken back.</returns>
    public Task<int> RemoveByDateAsync(string donorId, DateOnly date, FeedbackAction action) =>
        db.InTransactionAsync(async () =>
        {
            if (await ReadAsync(donorId) is not { } history)
            {
                return 0;
            }

            var isDonation = action == FeedbackAction.Donation;
            var wasListed = isDonation && history.Donor.LastDonatedOn == date;
            if (wasListed)
            {
                history.Donor.LastDonatedOn = null;
            }

            var entries = history.Entries.FindAll(entry =>
                entry.Date == date && entry.Action == action && !history.Hidden.Contains(entry.NotificationId)
            );
            var donations = history.Donations.FindAll(row =>
                row.Date == date
                && isDonation
                && row.NotificationId != Donation.OfBooking
                && !history.Hidden.Contains(row.NotificationId)
            );
            var removed = await RemoveAsync(history, entries, donations);
            if (action == FeedbackAction.Appointment)
            {
                removed += await db
                    .Bookings.Where(row => row.IsAppointment && row.NotificationId == null)
                    .Where(row => row.DonorId == donorId && row.Date == date)
                    .ExecuteDeleteAsync();
            }

            return Math.Max(removed, wasListed ? 1 : 0);
        });

    private async Task<int> RemoveAsync(History history, List<Entry> entries, List<Donation> donations)
    {
        var donor = history.Donor;
        foreach (var entry in entries)
        {
            await db
                .Feedback.Where(row => row.NotificationId == entry.NotificationId && row.Action == entry.Action)
                .ExecuteDeleteAsync();
        }

        var left = history.Entries.Except(entries).ToList();
        var unanswered = entries
            .Select(entry => entry.NotificationId)
            .Except(left.Select(entry => entry.NotificationId))
            .ToList();
        await db
            .Notifications.Where(row => unanswered.Contains(row.Id))
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.MeaningfulAction, false));
        if (entries.Exists(entry => entry.ActedOn >= donor.LastActionOn))
        {
            donor.LastActionOn = left.Max(entry => (DateOnly?)entry.ActedOn);
        }

        foreach (var donation in donations)
        {
            await db
                .Donations.Where(row =>
                    row.DonorId == donor.Id
                    && row.Date == donation.Date
                    && row.NotificationId == donation.NotificationId
                )
                .ExecuteDeleteAsync();
        }

        donor.ReportedDonationOn = history.Donations.Except(donations).Max(row => (DateOnly?)row.Date);
        await db.SaveChangesAsync();
        await db.Database.ExecuteSqlAsync($"SELECT refresh_donations(ARRAY[{donor.Id}])");

        // A booking that kept its credit would bring the action back.
        var ids = entries.ConvertAll(entry => entry.NotificationId);
        var unbooked = entries
            .FindAll(entry => entry.Action == FeedbackAction.Appointment)
            .ConvertAll(entry => entry.NotificationId);
        await db.Database.ExecuteSqlAsync(
            $"""
            UPDATE bookings SET notification_id = NULL
            WHERE donor_id = {donor.Id} AND NOT is_appointment AND notification_id = ANY({unbooked});
            SELECT keep_appointments({ids}, ARRAY[]::date[])
            """
        );
        return Math.Max(entries.Count, donations.Count > 0 ? 1 : 0);
    }

    /// <summary>
    /// Locks the donor's notifications and then the donor, in the order in which feedback does. It reads every region,
    /// since the dates of a donor who has moved rest on all of their feedback.
    /// </summary>
    private async Task<History?> ReadAsync(string donorId)
    {
        var ids = await db
            .Notifications.IgnoreQueryFilters()
            .Where(row => row.DonorId == donorId)
            .Select(row => row.Id)
            .ToArrayAsync();
        var notifications = await IssuedIds.LockAsync(db, ids);
        if (await db.LockDonorAsync(donorId, anyRegion: true) is not { } donor)
        {
            return null;
        }

        var regions = await db.Regions.IgnoreQueryFilters().AsNoTracking().ToDictionaryAsync(region => region.Id);
        var stored = await db.Feedback.AsNoTracking().Where(entry => ids.Contains(entry.NotificationId)).ToListAsync();
        var entries = stored.ConvertAll(entry =>
            Entry.Of(entry, regions[notifications[entry.NotificationId].RegionId])
        );
        var donations = await db.Donations.AsNoTracking().Where(row => row.DonorId == donorId).ToListAsync();
        var hidden = notifications.Values.Where(row => !db.Caller.Reaches(row.RegionId)).Select(row => row.Id);
        return new History(donor, entries, donations, [.. hidden]);
    }

    /// <param name="Hidden">The notifications of regions that the caller cannot reach.</param>
    private sealed record History(Donor Donor, List<Entry> Entries, List<Donation> Donations, HashSet<Guid> Hidden);

    private sealed record Entry(Guid NotificationId, FeedbackAction Action, DateOnly Date, DateOnly ActedOn)
    {
        public static Entry Of(FeedbackEntry entry, Region region)
        {
            var actedAt = entry.OccurredAt < entry.ReceivedAt ? entry.OccurredAt : entry.ReceivedAt;
            return new Entry(
                entry.NotificationId,
                entry.Action,
                region.DateAt(entry.OccurredAt),
                region.DateAt(actedAt)
            );
        }
    }
}
