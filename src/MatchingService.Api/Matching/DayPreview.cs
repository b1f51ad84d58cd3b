using MatchingService.Api.Jobs;
using MatchingService.Api.Notifications;
using MatchingService.Api.Regions;
using MatchingService.Core;

namespace MatchingService.Api.Matching;

/// <summary>What <c>POST /match/today</c> would answer, with nothing stored. A region that has run today shows that run.</summary>
internal sealed class DayPreview(MatchingDb db, DayMatcher matcher)
{
    public async Task<MatchResult> PreviewAsync(
        IReadOnlyList<Region> regions,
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
            var stored = await db
                .Runs.AsNoTracking()
                .SingleOrDefaultAsync(
                    run => run.RegionId == region.Id && run.Date == date && run.Status == JobStatus.Completed,
                    cancellation
                );
            var today = new NotificationFilter { Region = region.Id, Date = date };
            var (run, chosen) = stored is null
                ? await WorkOutAsync(region, now, cancellation)
                : (
                    RunView.Of(stored),
                    (await NotificationList.PageAsync(db, today, new() { Limit = limit }, cancellation)).Items
                );
            runs.Add(run);
            notifications.AddRange(chosen.Take(limit - notifications.Count));
        }

        return new MatchResult(runs, new Page<NotificationView>(notifications, null));
    }

    private async Task<(RunView Run, IEnumerable<NotificationView> Chosen)> WorkOutAsync(
        Region region,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var run = new Run
        {
            RegionId = region.Id,
            Date = region.DateAt(now),
            Policy = region.Policy,
            StartedAt = now,
        };
        var progress = new RunProgress();
        try
        {
            var matched = await matcher.MatchAsync(region.Id, run.Date, progress, cancellation);
            matched.Complete(run);
            progress.Enter(RunStage.Done);
            run.StageSeconds = progress.StageSeconds;
            return (
                RunView.Of(run) with
                {
                    DryRun = true,
                },
                matched.Outcome.Picks.Select(pick => ToView(matched.Day, pick))
            );
        }
        catch (BadInputException exception)
        {
            (run.Status, run.Error) = (JobStatus.Failed, exception.Message);
            return (RunView.Of(run) with { DryRun = true }, []);
        }
    }

    private static NotificationView ToView(RegionDay day, Pick pick) =>
        new(
            null,
            day.Date,
            day.Region.Id,
            pick.DonorId,
            day.Recipients[pick.Recipient].Id,
            pick.Weight,
            pick.DistanceKm,
            pick.Candidates,
            pick.Propensity,
            day.Experiment?.Arms[pick.Arm].Name,
            NotificationStatus.Chosen,
            MeaningfulAction: false
        );
}
