using System.Text.Json;
using MatchingService.Engine.Delivery;
using MatchingService.Engine.Models;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Appeals;

/// <summary>
/// Makes, enlarges and closes appeals. Each call is one transaction, so an appeal is stored whole or not at all. The
/// appeals of a region take turns, with each other and with the commit of its run. An import that is in their way starts again.
/// </summary>
internal sealed class AppealDesk(MatchingDb db, ServiceClock clock, ModelRegistry models)
{
    /// <param name="veto">
    /// Is asked in the appeal's turn, with the stored appeal and the count of donors to add. An outcome from it stores nothing.
    /// </param>
    /// <exception cref="SendingHeldException">Sending is held after a restore.</exception>
    public async Task<AppealOutcome> PutAsync(
        string id,
        Changes<AppealRequest> changes,
        Func<Appeal?, int, AppealOutcome?> veto,
        CancellationToken cancellation
    )
    {
        await SendingHold.RequireOffAsync(db, cancellation);
        if (await RegionOfAsync(id, changes, cancellation) is not { } region)
        {
            return UnknownRecipient(changes.Over(null));
        }

        // The day may end while this call waits for its turn.
        var today = region.DateAt(await clock.NowAsync(cancellation));
        await db.PartitionOfAsync(today, cancellation);
        await db.PartitionOfAsync(today.AddDays(1), cancellation);

        return await db.InTransactionAsync<AppealOutcome>(async () =>
        {
            await TakeTurnAsync(region.Id, cancellation);
            var worked = await WorkOutAsync(id, changes, region, cancellation);
            if (worked is not Draft draft)
            {
                db.ChangeTracker.Clear();
                return worked;
            }

            var stored = draft.IsNew ? null : (Appeal)db.Entry(draft.Before.Appeal).OriginalValues.ToObject();
            if (veto(stored, draft.Match?.Chosen.Count ?? 0) is { } vetoed)
            {
                db.ChangeTracker.Clear();
                return vetoed;
            }

            if (draft.IsNew)
            {
                db.Add(draft.Before.Appeal);
            }

            var before = stored is null ? null : TermsOf(stored);
            db.AuditChange("appeal", $"appeals/{id}", before, TermsOf(draft.Before.Appeal));
            var hasNewRadius = db.Entry(draft.Before.Appeal).Property(appeal => appeal.RadiusKm).IsModified;

            // The trigger on notifications reads the appeal.
            await db.SaveChangesAsync(cancellation);
            if (hasNewRadius)
            {
                await CancelLapsedAsync(id, await clock.NowAsync(cancellation));
            }

            if (draft.Match is { Chosen.Count: > 0 } match)
            {
                await RoundWriter.WriteAsync(db, match, cancellation);
            }

            return new AppealAnswer(await AppealState.ReadAsync(db, draft.Before.Appeal, cancellation), draft.IsNew);
        });
    }

    /// <summary>Answers as <see cref="PutAsync"/> would, and stores nothing.</summary>
    /// <param name="listed">The most notifications to show.</param>
    public async Task<AppealOutcome> PreviewAsync(
        string id,
        Changes<AppealRequest> changes,
        int listed,
        CancellationToken cancellation
    )
    {
        if (await RegionOfAsync(id, changes, cancellation) is not { } region)
        {
            return UnknownRecipient(changes.Over(null));
        }

        var worked = await WorkOutAsync(id, changes, region, cancellation);
        db.ChangeTracker.Clear();
        if (worked is not Draft(var before, var isNew, var match))
        {
            return worked;
        }

        var chosen = match?.Chosen ?? [];
        var after = before with
        {
            Notified = before.Notified + chosen.Count,
            Live = before.Live + chosen.Count,
            Expected = before.Expected + chosen.Sum(candidate => candidate.Weight),
        };
        var preview = match?.Picks().Take(listed).Select(pick => NotificationView.Of(match.Day, pick)) ?? [];
        List<NotificationView> views = [.. preview.Select(view => view with { AppealId = id, Arm = null })];
        return new AppealAnswer(after, isNew, await NotificationView.WordAsync(db, views, cancellation));
    }

    /// <summary>Cancels the appeal's unsent notifications of today, and lets it take no more.</summary>
    /// <returns>Null where there is no such appeal.</returns>
    public Task<AppealState?> CloseAsync(string id, CancellationToken cancellation) =>
        db.InTransactionAsync(async () =>
        {
            var stored = db.Appeals.Where(appeal => appeal.Id == id);
            if (await stored.Select(appeal => appeal.RegionId).SingleOrDefaultAsync(cancellation) is not { } regionId)
            {
                return null;
            }

            await TakeTurnAsync(regionId, cancellation);
            var now = await clock.NowAsync(cancellation);
            var appeal = await stored.SingleAsync(cancellation);
            var before = TermsOf(appeal);
            appeal.ClosedAt ??= now;
            db.Audit("appeal.close", $"appeals/{id}", before, TermsOf(appeal));
            await db.SaveChangesAsync(cancellation);
            await CancelLapsedAsync(id, now);
            return await AppealState.ReadAsync(db, appeal, cancellation);
        });

    private async Task TakeTurnAsync(string regionId, CancellationToken cancellation)
    {
        await db.LockSharedAsync(AdvisoryLock.Urgent, cancellation);
        await db.LockBatchesAsync(regionId, cancellation);
    }

    private Task CancelLapsedAsync(string id, DateTimeOffset now) =>
        db.CancelLapsedAsync(db.Batches.Where(batch => batch.AppealId == id && batch.ExpiresAt > now));

    private static JsonElement? TermsOf(Appeal appeal) =>
        AuditTrail.Snapshot(
            new
            {
                Region = appeal.RegionId,
                appeal.RecipientId,
                appeal.Actions,
                appeal.VisitDate,
                appeal.BloodTypes,
                Categories = appeal.Categories?.ToMap(),
                appeal.RadiusKm,
                appeal.MaxNotifications,
                appeal.ClosedAt,
            }
        );

    private static AppealRefusal UnknownRecipient(AppealRequest request) =>
        new("recipientId", $"must name a recipient, and there is no '{request.RecipientId}'");

    /// <summary>A stored appeal stays in its region, even if its recipient has moved.</summary>
    private async Task<Region?> RegionOfAsync(string id, Changes<AppealRequest> changes, CancellationToken cancellation)
    {
        var stored = await db.Appeals.AsNoTracking().SingleOrDefaultAsync(appeal => appeal.Id == id, cancellation);
        var (regionId, recipientId) = (stored?.RegionId, AppealRequest.Of(changes, stored).RecipientId);
        var ofRecipient = db.Recipients.Where(one => one.Id == recipientId).Select(one => one.RegionId);
        return await db
            .Regions.AsNoTracking()
            .SingleOrDefaultAsync(region => region.Id == (regionId ?? ofRecipient.FirstOrDefault()), cancellation);
    }

    /// <returns>A <see cref="Draft"/> or a refusal. Either may leave changes in the tracked appeal.</returns>
    private async Task<AppealOutcome> WorkOutAsync(
        string id,
        Changes<AppealRequest> changes,
        Region region,
        CancellationToken cancellation
    )
    {
        var now = await clock.NowAsync(cancellation);
        var today = region.DateAt(now);
        await db.RequireOwnIdAsync(db.Appeals.Where(appeal => appeal.Id == id), id);
        var stored = await db.Appeals.SingleOrDefaultAsync(appeal => appeal.Id == id, cancellation);
        var request = AppealRequest.Of(changes, stored);
        var appeal = stored ?? NewAppeal(id, request, region, now);
        var state = await AppealState.ReadAsync(db, appeal, cancellation);
        if (stored is not null)
        {
            var change = new AppealChange(stored, request);
            if (change.Refusal is { } conflict)
            {
                return conflict;
            }

            var asksForMore = change.AsksForMore(region);
            change.Apply();
            if (!asksForMore)
            {
                return new Draft(state, IsNew: false, Match: null);
            }
        }

        if (await AppealCheck.WhyNotAsync(db, appeal, today, cancellation) is { } refusal)
        {
            return refusal;
        }

        var day = await AppealDay.LoadAsync(db, models, appeal, region, today, cancellation);
        var match = await new AppealSearch(db, day, state).RunAsync(cancellation);
        appeal.Findings = match.Findings;
        appeal.MatchedAt = now;
        return new Draft(state, IsNew: stored is null, match);
    }

    private static Appeal NewAppeal(string id, AppealRequest request, Region region, DateTimeOffset now) =>
        new()
        {
            Id = id,
            RegionId = region.Id,
            RecipientId = request.RecipientId,
            VisitDate = request.VisitDate ?? region.DateAt(now),
            BloodTypes = [.. (request.BloodTypes ?? []).Distinct().Order()],
            Categories = AppealCategories.NeedsOf(request.Categories),
            Actions = request.Actions,
            RadiusKm = request.RadiusKm,
            MaxNotifications = request.MaxNotifications,
            CreatedAt = now,
        };

    /// <param name="Match">Null where the request asks for no more than is stored.</param>
    private sealed record Draft(AppealState Before, bool IsNew, AppealMatch? Match) : AppealOutcome;
}
