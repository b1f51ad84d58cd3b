using MatchingService.Storage;

namespace MatchingService.Engine.Register;

/// <summary>What a recipient's own settings and a date's entry come to.</summary>
/// <param name="Open">Whether it is open, or a forecast says that it may be.</param>
/// <param name="Slots">The date's own, or else the recipient's. Null is no limit.</param>
/// <param name="Booked">Its bookings that have no outcome yet.</param>
internal sealed record DateState(DateOnly Date, bool Open, int? Slots, int Booked)
{
    public static async Task<List<DateState>> ReadAsync(
        MatchingDb db,
        string recipientId,
        List<DateOnly> dates,
        DateTimeOffset now
    )
    {
        var recipient = await db.Recipients.AsNoTracking().SingleAsync(one => one.Id == recipientId);
        var today = (await db.Regions.AsNoTracking().SingleAsync(one => one.Id == recipient.RegionId)).DateAt(now);
        var entries = (await AvailabilityWriter.ReadAsync(db, recipientId, dates)).ToDictionary(day => day.Date);
        var booked = await db
            .VisitTallies.AsNoTracking()
            .Where(tally => tally.RecipientId == recipientId && dates.Contains(tally.Date))
            .ToDictionaryAsync(tally => tally.Date, tally => tally.Booked);
        return dates.ConvertAll(date =>
        {
            var entry = entries.GetValueOrDefault(date);
            var isOpen = Opening.Settled(recipient, entry, date)
                ?? (entry?.Probability > 0 || Opening.IsOpen(recipient, entry, date, today));
            return new DateState(date, isOpen, Opening.SlotsOf(recipient, entry), booked.GetValueOrDefault(date));
        });
    }
}
