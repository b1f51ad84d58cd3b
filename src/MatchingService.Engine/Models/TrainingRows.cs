using MatchingService.Core;
using MatchingService.Core.Learning;
using MatchingService.Core.Policies;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Learning;
using MatchingService.Scoring.Training;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <param name="ActiveWeights">What the active model says of each row: NaN where it gives no probability.</param>
/// <param name="Share">The share of the notifications that was read.</param>
internal sealed record TrainingSample(TrainingTable Table, List<double> ActiveWeights, double Share)
{
    /// <summary>Names the days that were left out for want of feedback. Null if there were none.</summary>
    public string? GapWarning { get; init; }
}

/// <summary>
/// Reads notifications whose outcome is known, with their features as they were when they were chosen. Days
/// whose feedback is missing are left out.
/// </summary>
internal sealed class TrainingRows(MatchingDb db, ServiceClock clock, EngineOptions options)
{
    private const int ChunkRows = 5_000;

    /// <summary>Counts from the tallies, which is quick however many notifications there are.</summary>
    /// <exception cref="BadInputException">There are too few.</exception>
    public async Task RequireEnoughAsync(TrainingBody request)
    {
        if (
            (await FeedbackAsync(request, CancellationToken.None)).Shortfall(Trainer.FewestOfEachOutcome) is
            { } shortfall
        )
        {
            throw new BadInputException(shortfall);
        }
    }

    /// <param name="range">The region and dates to count, from the tallies.</param>
    public async Task<ReportedFeedback> FeedbackAsync(TrainingBody range, CancellationToken cancellation)
    {
        var matureBy = options.MatureBy(await clock.NowAsync(cancellation));
        var days = await db.TalliesOf(range.Region, range.From, range.To)
            .GroupBy(
                entry => new
                {
                    entry.Run.RegionId,
                    entry.Run.Date,
                    entry.Run.VisitsEndAt,
                },
                entry => entry.Row
            )
            .Select(run => new FeedDay(
                run.Key.RegionId,
                run.Key.Date,
                run.Sum(row => (long)row.Notifications),
                run.Sum(row => (long)row.MeaningfulActions),
                run.Key.VisitsEndAt <= matureBy
            ))
            .ToListAsync(cancellation);
        return new([.. days.OrderBy(day => day.Region, StringComparer.Ordinal)], options.AttributionDays);
    }

    /// <summary>Fetches an even sample by id, so neither time nor memory grows with the notifications stored.</summary>
    /// <param name="feedback">Of more days than the request's, since a gap shows only beside the days around it.</param>
    public async Task<TrainingSample> ReadAsync(
        TrainingBody request,
        ScoringModel active,
        CancellationToken cancellation,
        ReportedFeedback? feedback = null
    )
    {
        feedback ??= await FeedbackAsync(request, cancellation);
        var features = new FeatureSet(request.Features ?? FeatureCatalogue.Names);
        var runs = await RunsAsync(request, cancellation);
        runs.RemoveAll(run => feedback.IsMissing(run.RegionId, run.Date));
        var total = runs.Sum(run => (long)run.Notified);
        var places = LearningRules.RowsToRead(total, request.MaxRows, features.Count);
        var values = new float[places.Length * features.Count];
        var labels = new List<float>();
        var days = new List<DateOnly>();
        var donors = new List<ulong>();
        var activeWeights = new List<double>();
        foreach (var ids in IdsAt(places, runs).Chunk(ChunkRows))
        {
            var first = ids[0];
            var last = ids[^1];
            var chunk = await db
                .Notifications.Where(row => row.Id >= first && row.Id <= last && ids.Contains(row.Id))
                .Where(row => row.Status == NotificationStatus.Chosen || row.Status == NotificationStatus.Sent)
                .OrderBy(row => row.Id)
                .Select(row => new
                {
                    row.Date,
                    row.DonorId,
                    row.MeaningfulAction,
                    row.Features,
                    row.DonorAttributes,
                    row.RecipientAttributes,
                })
                .ToListAsync(cancellation);
            var activeRows = new float[chunk.Count * active.Features.Count];
            var weights = new double[chunk.Count];
            foreach (var (at, row) in chunk.Index())
            {
                features.WriteStored(
                    row.Features,
                    row.DonorAttributes,
                    row.RecipientAttributes,
                    values.AsSpan(labels.Count * features.Count)
                );
                active.Features.WriteStored(
                    row.Features,
                    row.DonorAttributes,
                    row.RecipientAttributes,
                    activeRows.AsSpan(at * active.Features.Count)
                );
                labels.Add(row.MeaningfulAction ? 1 : 0);
                days.Add(row.Date);
                donors.Add(Draws.Hash(row.DonorId));
            }

            active.Predict(activeRows, weights);
            activeWeights.AddRange(weights);
        }

        Array.Resize(ref values, labels.Count * features.Count);
        var table = new TrainingTable(features.Names, values, [.. labels], [.. days]) { Donors = [.. donors] };
        return new(table, activeWeights, total == 0 ? 1 : (double)places.Length / total)
        {
            GapWarning = feedback.Warning,
        };
    }

    // A run numbers its notifications from 1, in an order that has nothing to do with their outcome.
    private static IEnumerable<Guid> IdsAt(long[] places, List<RunSize> runs)
    {
        var (taken, passed) = (0, 0L);
        foreach (var (id, notified, _, _) in runs)
        {
            for (; taken < places.Length && places[taken] - passed < notified; taken++)
            {
                yield return RunIds.Notification(id, (int)(places[taken] - passed) + 1);
            }

            passed += notified;
        }
    }

    private async Task<List<RunSize>> RunsAsync(TrainingBody request, CancellationToken cancellation)
    {
        // Runs outlive their notifications where there is a retention period.
        var oldestKept = await db
            .Notifications.OrderBy(row => row.Id)
            .Select(row => row.Date)
            .FirstOrDefaultAsync(cancellation);
        var from = request.From > oldestKept ? request.From.Value : oldestKept;
        var to = request.To ?? DateOnly.MaxValue;
        var matureBy = options.MatureBy(await clock.NowAsync(cancellation));
        return await db
            .Runs.Where(run =>
                run.Status == JobStatus.Completed && run.VisitsEndAt <= matureBy && run.Date >= from && run.Date <= to
            )
            .Where(run => request.Region == null || run.RegionId == request.Region)
            .OrderBy(run => run.Id)
            .Select(run => new RunSize(run.Id, run.Notified, run.RegionId, run.Date))
            .ToListAsync(cancellation);
    }

    private sealed record RunSize(Guid Id, int Notified, string RegionId, DateOnly Date);
}
