using MatchingService.Core.Impact;
using MatchingService.Storage;
using Npgsql;

namespace MatchingService.Engine.Reporting.Impact;

/// <summary>A region's holdout, or one of its experiments.</summary>
/// <param name="ExperimentId">Empty for the holdout.</param>
/// <param name="Start">See <see cref="TrialDays.Start"/>.</param>
/// <param name="KeptFrom">Retention has removed the donations before it.</param>
internal sealed record Trial(string RegionId, string ExperimentId, DateOnly Start, DateOnly KeptFrom);

/// <summary>
/// All that a trial's donors have done, which serves any of its dates. It is counted from the donors' own rows when a
/// report needs it, so that no run and no import pays for it.
/// </summary>
internal sealed record TrialCounts(IReadOnlyList<GroupDay> Days, DateTimeOffset CountedAt)
{
    // OFFSET 0 has each donor hashed once. With subqueries as its arguments, arm_of would not be inlined.
    private const string Sql = """
        WITH experiment AS MATERIALIZED (SELECT salt, arm_bounds(arms) AS bounds FROM experiments WHERE id = $2)
        SELECT arm, holdout_group, greatest(date, $3 - 1), sum(entered)::int, sum(departed)::int, sum(donations)::int,
            sum(uncredited)::int, sum(CASE WHEN date >= $4 AND date < $3 THEN donations + earlier ELSE 0 END)::int,
            sum(opt_outs)::int
        FROM (
            SELECT arm, holdout_group, events.* FROM (
                SELECT id, entered_on, opted_out_on, last_donated_on, holdout_group(region_id, id),
                    arm_of(salt, bounds, id) AS arm
                FROM donors LEFT JOIN experiment ON true WHERE region_id = $1 OFFSET 0) AS d,
                donor_events(id, entered_on, opted_out_on, last_donated_on, least($3, $4)) AS events
            UNION ALL
            SELECT arm, holdout_group, date, entered, departed, donations, uncredited, earlier, opt_outs
            FROM departed_tallies WHERE region_id = $1 AND experiment_id = $2) AS all_events
        GROUP BY 1, 2, 3
        """;

    public static async Task<TrialCounts> ReadAsync(
        MatchingDb db,
        Trial trial,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        // Retention spares a donor's latest donation, so what is left of older ones depends on who gave again.
        var priorFrom = new[] { trial.Start.AddDays(-TrialDays.PriorDays), trial.KeptFrom }.Max();
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        await db.Database.ExecuteSqlRawAsync("SET LOCAL work_mem = '128MB'; SET LOCAL jit = off", cancellation);
        await using var command = new NpgsqlCommand(Sql, db.Connection());
        object[] arguments = [trial.RegionId, trial.ExperimentId, trial.Start, priorFrom];
        command.Parameters.AddRange(Array.ConvertAll(arguments, argument => new NpgsqlParameter { Value = argument }));
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        var days = new List<GroupDay>();
        while (await reader.ReadAsync(cancellation))
        {
            days.Add(
                new(reader.GetInt32(0), reader.GetInt32(1), reader.GetFieldValue<DateOnly>(2))
                {
                    Entered = reader.GetInt32(3),
                    Departed = reader.GetInt32(4),
                    Donations = reader.GetInt32(5),
                    Uncredited = reader.GetInt32(6),
                    Prior = reader.GetInt32(7),
                    OptOuts = reader.GetInt32(8),
                }
            );
        }

        return new(days, now);
    }
}
