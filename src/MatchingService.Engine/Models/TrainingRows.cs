using MatchingService.Core;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Training;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <param name="ActiveWeights">What the active model says of each row: NaN where it gives no probability.</param>
/// <param name="Share">The share of the notifications that was read.</param>
internal sealed record TrainingSample(TrainingTable Table, List<double> ActiveWeights, double Share);

/// <summary>
/// Reads notifications whose outcome is known, with their features as they were when they were chosen.
/// </summary>
internal sealed class TrainingRows(MatchingDb db, ServiceClock clock, EngineOptions options)
{
    // Rows times features: 32 MB for each copy of the table.
    private const int MostCells = 8_000_000;
    private const int ChunkRows = 5_000;

    /// <summary>Counts from the tallies, which is quick however many notifications there are.</summary>
    /// <exception cref="BadInputException">There are too few.</exception>
    public async Task RequireEnoughAsync(TrainingBody request)
    {
        var matureBy = options.MatureBy(await clock.NowAsync());
        var counts = await db.TalliesOf(request.Region, request.From, request.To)
            .GroupBy(entry => entry.Run.ExpiresAt <= matureBy, entry => entry.Row)
            .Select(rows => new
            {
                Settled = rows.Key,
                Rows = rows.Sum(row => (long)row.Notifications),
                Actions = rows.Sum(row => (long)row.MeaningfulActions),
            })
            .ToDictionaryAsync(count => count.Settled, count => (count.Rows, count.Actions));
        var usable = counts.GetValueOrDefault(true);
        var waiting = counts.GetValueOrDefault(false).Rows;
        if (Trainer.Refusal(usable.Rows, usable.Actions) is { } refusal)
        {
            throw new BadInputException(
                waiting == 0
                    ? refusal
                    : $"{refusal} Another {waiting} notifications are still inside the attribution window of "
                        + $"{options.AttributionDays} days."
            );
        }
    }

    /// <summary>Fetches an even sample by id, so neither time nor memory grows with the notifications stored.</summary>
    public async Task<TrainingSample> ReadAsync(
        TrainingBody request,
        ScoringModel active,
        CancellationToken cancellation
    )
    {
        var features = new FeatureSet(request.Features ?? FeatureCatalogue.Names);
        var runs = await RunsAsync(request, cancellation);
        var total = runs.Sum(run => (long)run.Notified);
        var wanted = (int)Math.Min(total, Math.Min(request.MaxRows, MostCells / features.Count));
        var values = new float[wanted * features.Count];
        var labels = new List<float>();
        var days = new List<DateOnly>();
        var activeWeights = new List<double>();
        foreach (var ids in Sample(runs, wanted, total).Chunk(ChunkRows))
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
            }

            active.Predict(activeRows, weights);
            activeWeights.AddRange(weights);
        }

        Array.Resize(ref values, labels.Count * features.Count);
        return new(new(features.Names, values, [.. labels], [.. days]), activeWeights, (double)wanted / total);
    }

    // A run numbers its notifications from 1, in an order that has nothing to do with their outcome.
    private static IEnumerable<Guid> Sample(List<RunSize> runs, int wanted, long total)
    {
        long taken = 0,
            passed = 0;
        foreach (var (id, notified) in runs)
        {
            for (; taken < wanted && taken * total / wanted - passed is var place && place < notified; taken++)
            {
                yield return RunIds.Notification(id, (int)place + 1);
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
                run.Status == JobStatus.Completed && run.ExpiresAt <= matureBy && run.Date >= from && run.Date <= to
            )
            .Where(run => request.Region == null || run.RegionId == request.Region)
            .OrderBy(run => run.Id)
            .Select(run => new RunSize(run.Id, run.Notified))
            .ToListAsync(cancellation);
    }

    private sealed record RunSize(Guid Id, int Notified);
}
