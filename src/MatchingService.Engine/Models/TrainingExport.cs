using System.Runtime.CompilerServices;
using MatchingService.Scoring.Features;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>A notification as a row to learn from.</summary>
/// <param name="Features">In the order of <see cref="TrainingExport.Features"/>, with NaN for a missing value.</param>
/// <param name="Mature">
/// False inside the attribution window, where a false <paramref name="Label"/> may yet change.
/// </param>
internal sealed record ExportedRow(
    Guid NotificationId,
    DateOnly Date,
    string Region,
    string? ModelId,
    double Weight,
    double? Propensity,
    float[] Features,
    bool Label,
    bool Mature
);

/// <summary>
/// Every notification that training could learn from, now or once it is mature. Failed and cancelled ones never
/// arrived, and an appeal's belong to no daily run, so neither kind is here. Each query reads one page of one run, so a
/// slow reader holds no snapshot and does not keep retention from dropping a partition.
/// </summary>
internal sealed class TrainingExport(MatchingDb db, List<TrainingExport.ExportedRun> runs, FeatureSet features)
{
    private const int PageRows = 5_000;

    /// <summary>The catalogue, and then each attribute that any of the rows has.</summary>
    public IReadOnlyList<string> Features => features.Names;

    /// <summary>A filter that is null lets everything through.</summary>
    /// <param name="matureBy">See <see cref="EngineOptions.MatureBy"/>.</param>
    public static async Task<TrainingExport> OpenAsync(
        MatchingDb db,
        string? region,
        DateOnly? from,
        DateOnly? to,
        DateTimeOffset matureBy,
        CancellationToken cancellation
    )
    {
        var runs = await db
            .Runs.Where(run => run.Status == JobStatus.Completed && run.Notified > 0)
            .Where(run =>
                (region == null || run.RegionId == region)
                && (from == null || run.Date >= from)
                && (to == null || run.Date <= to)
            )
            .OrderBy(run => run.Date)
            .ThenBy(run => run.RegionId)
            .Select(run => new ExportedRun(run.Id, run.Notified, run.VisitsEndAt <= matureBy))
            .ToListAsync(cancellation);
        var attributes = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var run in runs)
        {
            attributes.UnionWith(await AttributesAsync(db, run, cancellation));
        }

        return new TrainingExport(db, runs, new FeatureSet([.. FeatureCatalogue.Names, .. attributes]));
    }

    public async IAsyncEnumerable<ExportedRow> ReadAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var run in runs)
        {
            for (var passed = 0; passed < run.Notified; passed += PageRows)
            {
                foreach (var row in await PageAsync(run, passed, cancellation))
                {
                    yield return row;
                }
            }
        }
    }

    private static Task<List<string>> AttributesAsync(MatchingDb db, ExportedRun run, CancellationToken cancellation)
    {
        var last = RunIds.Notification(run.Id, run.Notified);
        return db
            .Database.SqlQuery<string>(
                $"""
                SELECT DISTINCT prefix || key AS "Value" FROM notifications,
                    LATERAL (VALUES
                        ({Feature.DonorPrefix}, donor_attributes),
                        ({Feature.RecipientPrefix}, recipient_attributes)) AS owner (prefix, attributes),
                    jsonb_object_keys(attributes) AS key
                WHERE id > {run.Id} AND id <= {last} AND status IN ('chosen', 'sent')
                    AND coalesce(donor_attributes, recipient_attributes) IS NOT NULL
                """
            )
            .ToListAsync(cancellation);
    }

    private async Task<List<ExportedRow>> PageAsync(ExportedRun run, int passed, CancellationToken cancellation)
    {
        var after = RunIds.Notification(run.Id, passed);
        var last = RunIds.Notification(run.Id, passed + PageRows);
        var page = await db
            .Notifications.Where(row => row.Id > after && row.Id <= last)
            .Where(row => row.Status == NotificationStatus.Chosen || row.Status == NotificationStatus.Sent)
            .OrderBy(row => row.Id)
            .Select(row => new
            {
                row.Id,
                row.Date,
                row.RegionId,
                ModelId = MatchingDb.ModelOf(row.RunId, row.Arm),
                row.Weight,
                row.Propensity,
                row.Features,
                row.DonorAttributes,
                row.RecipientAttributes,
                row.MeaningfulAction,
            })
            .ToListAsync(cancellation);
        return page.ConvertAll(row =>
        {
            var values = new float[features.Count];
            features.WriteStored(row.Features, row.DonorAttributes, row.RecipientAttributes, values);
            return new ExportedRow(
                row.Id,
                row.Date,
                row.RegionId,
                row.ModelId,
                row.Weight,
                row.Propensity,
                values,
                row.MeaningfulAction,
                run.Mature
            );
        });
    }

    internal sealed record ExportedRun(Guid Id, int Notified, bool Mature);
}
