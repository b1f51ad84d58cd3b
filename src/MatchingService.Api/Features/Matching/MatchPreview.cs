using MatchingService.Api.Http;
using MatchingService.Engine;
using MatchingService.Engine.Delivery;
using MatchingService.Engine.Runs;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Matching;

/// <summary>
/// What <c>POST /match/today</c> would answer, with nothing stored. A region that has run today shows that run, with
/// what <c>volume: needed</c> would save tomorrow.
/// Under a model that is asked for, it shows tomorrow, since today's donors are no longer due.
/// </summary>
internal static class MatchPreview
{
    public static async Task<MatchResult> AnswerAsync(
        MatchingDb db,
        DayPreview preview,
        HeavyWork heavy,
        IReadOnlyList<Region> regions,
        string? modelId,
        DateTimeOffset now,
        int limit,
        CancellationToken cancellation
    )
    {
        var runs = new List<RunView>();
        var notifications = new List<NotificationView>();
        foreach (var region in regions)
        {
            var (run, listed) = await heavy.RunAsync(
                WorkKind.WhatIf,
                await Footprint.OfDayAsync(db, region.Id, cancellation),
                stop => OfRegionAsync(db, preview, region, modelId, now, limit - notifications.Count, stop),
                cancellation
            );
            runs.Add(run);
            notifications.AddRange(listed);
        }

        return new MatchResult(runs, new Page<NotificationView>(notifications, null));
    }

    private static async Task<(RunView Run, IEnumerable<NotificationView> Notifications)> OfRegionAsync(
        MatchingDb db,
        DayPreview preview,
        Region region,
        string? modelId,
        DateTimeOffset now,
        int room,
        CancellationToken cancellation
    )
    {
        var date = region.DateAt(now);
        var stored = await db
            .Runs.AsNoTracking()
            .SingleOrDefaultAsync(
                run => run.RegionId == region.Id && run.Date == date && run.Status == JobStatus.Completed,
                cancellation
            );
        if (stored is not null && modelId is null)
        {
            var today = new NotificationFilter
            {
                Region = region.Id,
                Date = date,
                DailyOnly = true,
            };
            if (region.Volume == Volume.All)
            {
                stored.Need ??= await preview.SavingAsync(
                    region,
                    date.AddDays(1),
                    modelId,
                    stored.Notified,
                    cancellation
                );
            }

            return (RunView.Of(stored), await NotificationList.ReadAsync(db, today, room, cancellation));
        }

        var previewed = await preview.WorkOutAsync(
            region,
            stored is null ? date : date.AddDays(1),
            modelId,
            now,
            cancellation
        );
        using var matched = previewed.Matched;
        string[] ofDate = stored is null ? [] : ["Today has run, so this is a preview of tomorrow."];
        var run = RunView.Of(previewed.Run) with { DryRun = true, Warnings = [.. ofDate, .. previewed.Run.Warnings] };
        if (matched is null)
        {
            return (run, []);
        }

        var picks = matched.Outcome.Picks.InOrder().Take(room);
        List<NotificationView> views = [.. picks.Select(pick => NotificationView.Of(matched.Day, pick))];
        return (run, await NotificationView.WordAsync(db, views, cancellation));
    }
}
