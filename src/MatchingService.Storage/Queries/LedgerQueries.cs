using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>
/// The aggregates that every metric reads. None reads the notifications, so none slows down as they pile up.
/// </summary>
internal static class LedgerQueries
{
    public static IQueryable<OfRun<LedgerRow>> LedgerOf(
        this MatchingDb db,
        string regionId,
        DateOnly from,
        DateOnly to
    ) =>
        db
            .Runs.Where(run => run.RegionId == regionId && run.Date >= from && run.Date <= to)
            .Join(
                db.Ledger,
                run => run.Id,
                row => row.RunId,
                (run, row) => new OfRun<LedgerRow> { Run = run, Row = row }
            );

    /// <summary>A filter that is null lets everything through.</summary>
    public static IQueryable<OfRun<ActionTally>> TalliesOf(
        this MatchingDb db,
        string? regionId,
        DateOnly? from,
        DateOnly? to
    ) =>
        db
            .Runs.Where(run =>
                (regionId == null || run.RegionId == regionId)
                && (from == null || run.Date >= from)
                && (to == null || run.Date <= to)
            )
            .Join(
                db.ActionTallies,
                run => run.Id,
                row => row.RunId,
                (run, row) => new OfRun<ActionTally> { Run = run, Row = row }
            );
}

/// <summary>An aggregate row, with the run that it belongs to.</summary>
internal sealed class OfRun<T>
{
    public required Run Run { get; init; }

    public required T Row { get; init; }
}
