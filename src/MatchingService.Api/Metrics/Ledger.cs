using System.ComponentModel.DataAnnotations.Schema;
using MatchingService.Api.Matching;

namespace MatchingService.Api.Metrics;

/// <summary>
/// What a run matched to a recipient in one arm, and what <c>rand</c> and <c>max</c> would have, given who was open.
/// It records the choice: a later failure, cancellation or erasure does not change its weights.
/// </summary>
[Table("ledger")]
internal sealed class LedgerRow
{
    public Guid RunId { get; init; }

    /// <summary>Empty outside an experiment.</summary>
    public required string Arm { get; init; }

    public required string RecipientId { get; init; }

    public double Weight { get; init; }

    public double RandWeight { get; init; }

    public double MaxWeight { get; init; }

    public int Notifications { get; init; }

    public int MeaningfulActions { get; init; }
}

/// <summary>A run's notifications that were neither cancelled nor failed, and their outcome. Triggers keep it current.</summary>
internal sealed class ActionTally
{
    public Guid RunId { get; init; }

    public required string Arm { get; init; }

    /// <summary>Whether the donors had two or more open recipients: the paper's +2R, as against 1R.</summary>
    public bool ManyRecipients { get; init; }

    /// <summary>SQL's <c>weight_bin(weight)</c>, which rises with the weight.</summary>
    public int WeightBin { get; init; }

    /// <summary>In an experiment, one of 64 fixed groups of donors; otherwise 0.</summary>
    public int DonorGroup { get; init; }

    public int Notifications { get; init; }

    public int MeaningfulActions { get; init; }

    /// <summary>The sum of the weights: the actions that the model expected.</summary>
    public double Predicted { get; init; }
}

internal sealed class OfRun<T>
{
    public required Run Run { get; init; }

    public required T Row { get; init; }
}

/// <summary>The aggregates that every metric reads. None reads the notifications, so none slows down as they pile up.</summary>
internal static class Ledger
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
