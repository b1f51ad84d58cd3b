using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>A ledger row as fairness counts it, after failures and cancellations.</summary>
internal sealed class LedgerEntry
{
    public required string RegionId { get; init; }
    public DateOnly Date { get; init; }
    public string? ExperimentId { get; init; }
    public required string Arm { get; init; }
    public required string RecipientId { get; init; }

    /// <summary>Its part of Y_v.</summary>
    public double Weight { get; init; }

    /// <summary>Its part of m_v, with that day's priority in it.</summary>
    public double Owed { get; init; }

    /// <summary>Its part of what <c>rand</c> would have delivered. Only a run's total has a meaning.</summary>
    public double RandWeight { get; init; }

    /// <summary>The same for <c>max</c>.</summary>
    public double MaxWeight { get; init; }

    /// <summary>See <see cref="LedgerRow.Limited"/>.</summary>
    public bool Limited { get; init; }
    public int Notifications { get; init; }
    public int Failed { get; init; }
    public int Cancelled { get; init; }
    public int MeaningfulActions { get; init; }
}

/// <summary>One arm of one experiment.</summary>
internal sealed record ArmKey(string ExperimentId, string Name);

/// <summary>The one reading of the ledger that the planner, the report and the gauges share.</summary>
internal static class LedgerEntries
{
    /// <param name="arm">Null for the whole region.</param>
    public static IQueryable<LedgerEntry> EntriesOf(this MatchingDb db, string regionId, Period days, ArmKey? arm)
    {
        var entries = db.EntriesOf([regionId], [days]);
        return arm is null
            ? entries
            : entries.Where(entry => entry.ExperimentId == arm.ExperimentId && entry.Arm == arm.Name);
    }

    /// <param name="periods">The days to read of each of <paramref name="regionIds"/>.</param>
    public static IQueryable<LedgerEntry> EntriesOf(this MatchingDb db, List<string> regionIds, List<Period> periods)
    {
        var firstDays = periods.ConvertAll(period => period.From);
        var lastDays = periods.ConvertAll(period => period.To);

        // OFFSET 0 keeps this a look-up for each run. As a plain join it can become a scan of the whole ledger.
        return db.Database.SqlQuery<LedgerEntry>(
            $"""
            SELECT runs.region_id, date, experiment_id, arm, l.recipient_id, weight,
                rand_weight * share_left(chosen_weight, cancelled_weight) * priority AS owed,
                rand_weight * share_left(chosen_weight, closed_weight) + rand_correction AS rand_weight,
                max_weight * share_left(chosen_weight, closed_weight) + max_correction AS max_weight,
                limited, notifications, failed, cancelled, meaningful_actions
            FROM unnest({regionIds}, {firstDays}, {lastDays}) AS period (region_id, first_day, last_day)
            JOIN runs ON runs.region_id = period.region_id AND date BETWEEN first_day AND last_day,
            LATERAL (SELECT * FROM ledger WHERE run_id = runs.id OFFSET 0) AS l
            """
        );
    }
}
