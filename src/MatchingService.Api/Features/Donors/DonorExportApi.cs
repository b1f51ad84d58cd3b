using System.Data;
using MatchingService.Api.Http;
using MatchingService.Engine.Delivery;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Donors;

internal static class DonorExportApi
{
    /// <summary>Export all that is held about a donor</summary>
    /// <remarks>
    /// It answers a donor's request for their own data, and is whole or refused. So a key with regions must reach every
    /// region that has notified the donor. Of an erased donor it shows the bars that are kept under their id's hash.
    /// </remarks>
    /// <param name="id" example="donor-1">The donor's id.</param>
    public static async Task<Results<Ok<DonorExport>, NotFound<ProblemDetails>>> ExportDonor(
        string id,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (await ReadAsync(db, id, cancellation) is not { } export)
        {
            return Problems.NotFound("donor", id);
        }

        if (!export.Regions().All(db.Caller.Reaches))
        {
            throw new OutOfScopeException(
                $"{db.Caller.ScopeText}, and part of this donor's history lies elsewhere. Use a wider key."
            );
        }

        await db.AuditExportAsync("donors", new { Region = export.Donor?.Region ?? export.Erased?.Region });
        return TypedResults.Ok(export);
    }

    // One snapshot, so that a run or an erasure meanwhile is in every part or in none.
    private static async Task<DonorExport?> ReadAsync(MatchingDb db, string id, CancellationToken cancellation)
    {
        await using var snapshot = await db.Database.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        var donor = await db.Donors.AsNoTracking().SingleOrDefaultAsync(row => row.Id == id, cancellation);
        var erased = await db.ErasedDonorWith(id).SingleOrDefaultAsync(cancellation);
        if (donor is null && erased is null)
        {
            return null;
        }

        var donations = await db
            .Donations.AsNoTracking()
            .Where(row => row.DonorId == id)
            .OrderBy(row => row.Date)
            .ToListAsync(cancellation);
        var bookings = await db
            .Bookings.IgnoreQueryFilters()
            .AsNoTracking()
            .Where(row => row.DonorId == id)
            .OrderBy(row => row.Date)
            .ToListAsync(cancellation);
        return new DonorExport(
            id,
            donor is null ? null : await DonorView.ReadAsync(db, donor),
            donor is null ? null : DonorHistory.Of(donor),
            await NotificationsAsync(db, id, cancellation),
            await db
                .FollowUps.IgnoreQueryFilters()
                .Where(row => row.DonorId == id)
                .OrderBy(row => row.Number)
                .Select(row => new StoredFollowUp(row))
                .ToListAsync(cancellation),
            await FeedbackList
                .Query(db, notificationId: null, id, region: null, after: null)
                .IgnoreQueryFilters()
                .ToListAsync(cancellation),
            donations.ConvertAll(ReportedDonation.Of),
            bookings.ConvertAll(StoredBooking.Of),
            await PreMatchesAsync(db, id, cancellation),
            await ExpiredAsync(db, id, cancellation),
            erased is null
                ? null
                : KeptBars.Of(erased) with
                {
                    OptedOut = erased.OptedOut || await db.OptingOut().ContainsAsync(id, cancellation),
                }
        );
    }

    private static async Task<List<StoredNotification>> NotificationsAsync(
        MatchingDb db,
        string id,
        CancellationToken cancellation
    )
    {
        var rows = db
            .Notifications.IgnoreQueryFilters()
            .AsNoTracking()
            .Where(row => row.DonorId == id)
            .OrderBy(row => row.Id);
        var views = await NotificationView.WordAsync(
            db,
            await NotificationView.Of(rows, db).ToListAsync(cancellation),
            cancellation
        );
        var stored = await rows.ToListAsync(cancellation);
        var batches = stored.Where(row => row.Status == NotificationStatus.Chosen).Select(row => row.RunId).ToList();
        var leases = await db
            .Leases.AsNoTracking()
            .Where(lease => batches.Contains(lease.BatchId))
            .ToListAsync(cancellation);
        return
        [
            .. views.Zip(stored, (view, row) =>
                new StoredNotification(view, row, leases.Find(lease => lease.Holds(row.Id))?.Until)
            ),
        ];
    }

    private static async Task<List<PlannedMatch>> PreMatchesAsync(
        MatchingDb db,
        string id,
        CancellationToken cancellation
    )
    {
        var planned = await db
            .PlannedDonors.IgnoreQueryFilters()
            .AsNoTracking()
            .Where(row => row.DonorId == id)
            .Join(
                db.Plans,
                row => row.PlanId,
                plan => plan.Id,
                (row, plan) =>
                    new
                    {
                        Row = row,
                        plan.RegionId,
                        plan.RecipientIds,
                        plan.Summary,
                    }
            )
            .ToListAsync(cancellation);
        return
        [
            .. planned.SelectMany(plan =>
                plan.Row.Days.Select(
                    (day, at) =>
                        new PlannedMatch(
                            plan.Row.PlanId,
                            plan.RegionId,
                            plan.Summary.From.AddDays(day),
                            plan.RecipientIds[plan.Row.Recipients[at]],
                            plan.Row.Probabilities[at]
                        )
                )
            ),
        ];
    }

    private static async Task<List<ExpiredNotification>> ExpiredAsync(
        MatchingDb db,
        string id,
        CancellationToken cancellation
    )
    {
        var ids = await ExpiredNotifications.OfDonorAsync(db, id);
        var runIds = ids.ConvertAll(RunIds.RunOf);
        var batches = await db
            .Batches.IgnoreQueryFilters()
            .Where(batch => runIds.Contains(batch.Id))
            .ToListAsync(cancellation);
        return
        [
            .. ids.Join(
                batches,
                RunIds.RunOf,
                batch => batch.Id,
                (own, batch) => new ExpiredNotification(own, batch.Date, batch.RegionId)
            ),
        ];
    }
}
