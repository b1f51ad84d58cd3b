using MatchingService.Api.Http;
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
            var date = region.DateAt(now);
            var room = limit - notifications.Count;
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

                runs.Add(RunView.Of(stored));
                notifications.AddRange(await NotificationList.ReadAsync(db, today, room, cancellation));
                continue;
            }

            var previewed = await preview.WorkOutAsync(
                region,
                stored is null ? date : date.AddDays(1),
                modelId,
                now,
                cancellation
            );
            string[] ofDate = stored is null ? [] : ["Today has run, so this is a preview of tomorrow."];
            runs.Add(
                RunView.Of(previewed.Run) with
                {
                    DryRun = true,
                    Warnings = [.. ofDate, .. previewed.Run.Warnings],
                }
            );
            using var matched = previewed.Matched;
            if (matched is not null)
            {
                var picks = matched.Outcome.Picks.InOrder().Take(room);
                List<NotificationView> views = [.. picks.Select(pick => NotificationView.Of(matched.Day, pick))];
                notifications.AddRange(await NotificationView.WordAsync(db, views, cancellation));
            }
        }

        return new MatchResult(runs, new Page<NotificationView>(notifications, null));
    }
}
