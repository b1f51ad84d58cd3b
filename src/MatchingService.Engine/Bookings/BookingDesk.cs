using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Bookings;

/// <summary>Changes one booking, in the caller's transaction. It takes the donor's lock first, as every writer does.</summary>
internal sealed class BookingDesk(MatchingDb db, EngineOptions options, DateTimeOffset now)
{
    private readonly BookingWriter writer = new(db, options, now);

    /// <summary>The bookings that routes show. The others stand for appointments.</summary>
    public static IQueryable<Booking> Shown(MatchingDb db) =>
        db.Bookings.AsNoTracking().Where(booking => !booking.IsAppointment);

    /// <summary>What is odd about a live booking's date; null where nothing is.</summary>
    public static Task<string?> WarningAsync(MatchingDb db, Booking booking) =>
        db
            .Database.SqlQuery<string?>(
                $"SELECT booking_warning({booking.RecipientId}, {booking.Date}, 0) AS \"Value\""
            )
            .SingleAsync();

    /// <returns>The stored booking, which no rival can now change; null where the caller's regions have none.</returns>
    public async Task<Booking?> LockAsync(string id)
    {
        // Requests for one id take turns even before it is stored, so that each lies over the one before.
        await db.Database.ExecuteSqlAsync(
            $"SELECT pg_advisory_xact_lock(hashtextextended({id}, 'bookings'::regclass::oid::bigint))"
        );
        if (await Shown(db).SingleOrDefaultAsync(booking => booking.Id == id) is not { } seen)
        {
            return null;
        }

        await db.Database.ExecuteSqlAsync($"SELECT FROM donors WHERE id = {seen.DonorId} FOR NO KEY UPDATE");
        return await db
            .Bookings.FromSql($"SELECT * FROM bookings WHERE id = {id} AND NOT is_appointment FOR UPDATE")
            .AsNoTracking()
            .SingleOrDefaultAsync();
    }

    /// <returns>The region of a stored or erased donor whom the caller reaches; null for any other id.</returns>
    public async Task<BookedDonor?> FindDonorAsync(string id) =>
        await db
            .Donors.FromSql($"SELECT * FROM donors WHERE id = {id} FOR NO KEY UPDATE")
            .Select(donor => new BookedDonor(donor.RegionId, false))
            .SingleOrDefaultAsync()
        ?? await db.ErasedDonorWith(id)
            .Where(erased => erased.WasStored)
            .Select(erased => new BookedDonor(erased.RegionId, true))
            .SingleOrDefaultAsync();

    /// <param name="stored">What <see cref="LockAsync"/> gave.</param>
    /// <returns>False where only its donation or deferral is kept.</returns>
    public async Task<bool> StoreAsync(Booking booking, Booking? stored, BookedDonor donor, DateOnly today)
    {
        var row = new SqlRows(
            """
            SELECT @id AS id, @region AS region_id, @donor AS donor_id, @recipient AS recipient_id, @date AS date,
                @status AS status, @until::date AS deferred_until, @made AS booked_on, NULL::timestamp AS updated_at, @today AS today
            """,
            ("id", booking.Id),
            ("region", booking.RegionId),
            ("donor", booking.DonorId),
            ("recipient", booking.RecipientId),
            ("date", booking.Date),
            ("status", booking.Status.ToText()),
            ("until", booking.DeferredUntil),
            ("made", booking.BookedOn),
            ("today", today)
        );
        if (donor.IsErased || (stored is null && booking.Date < writer.OldestKept))
        {
            await DeleteAsync(booking.Id);
            await writer.KeepBarsAsync(row);
            return false;
        }

        await writer.StoreAsync(row);
        return true;
    }

    public Task<int> DeleteAsync(string id) => Shown(db).Where(booking => booking.Id == id).ExecuteDeleteAsync();
}

/// <param name="RegionId">Null for an erased donor whose region is not known.</param>
internal sealed record BookedDonor(string? RegionId, bool IsErased);
