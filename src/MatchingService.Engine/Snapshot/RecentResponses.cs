using System.Collections.Concurrent;
using System.Diagnostics;
using MatchingService.Storage;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// How a region's donors answer is learnt from weeks of all its bookings. Where those are many, a few more change little.
/// So a view of one donor keeps it until a batch, an import or a setting changes it, and for five minutes at most. The
/// recipients' own bookings are always read afresh, and nothing that notifies a donor asks here.
/// </summary>
internal sealed class RecentResponses(int fewestReportsKept = 2_000)
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(5);
    private static readonly string[] Imports = ["bookings", "feedback"];

    private readonly ConcurrentDictionary<string, (Inputs Inputs, long At, RegionFills Fills)> kept = new();

    public async Task<RegionFills> FillsAsync(MatchingDb db, FillScope scope, CancellationToken cancellation)
    {
        var (region, at) = (scope.Region, Stopwatch.GetTimestamp());
        var batches = await db.Batches.CountAsync(
            batch => batch.RegionId == region.Id && batch.Date == scope.Today && batch.Sequence != null,
            cancellation
        );
        var lastImport = await db
            .AuditEntries.Where(entry => Imports.Contains(entry.Target))
            .MaxAsync(entry => (long?)entry.Id, cancellation);
        var inputs = new Inputs(
            scope.Today,
            scope.Model,
            region.NoticeDays,
            region.VisitDays,
            region.ShowRate,
            batches,
            lastImport
        );
        if (
            kept.TryGetValue(region.Id, out var last)
            && last.Inputs == inputs
            && Stopwatch.GetElapsedTime(last.At) < KeptFor
        )
        {
            return await last.Fills.WithSitesAsync(db, scope, cancellation);
        }

        var fills = await RegionFills.ReadAsync(db, scope, cancellation);
        if (fills.Reports >= fewestReportsKept)
        {
            kept[region.Id] = (inputs, at, fills);
        }

        return fills;
    }

    private sealed record Inputs(
        DateOnly Today,
        string? Model,
        int NoticeDays,
        int VisitDays,
        double? ShowRate,
        int Batches,
        long? LastImport
    );
}
