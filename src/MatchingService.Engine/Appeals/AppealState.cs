using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Appeals;

/// <summary>An appeal, and what has become of its notifications. The figures survive erasure and retention.</summary>
/// <param name="Notified">All that were made.</param>
/// <param name="Live">Those that have neither failed nor been cancelled.</param>
/// <param name="Expected">The weights of those.</param>
internal sealed record AppealState(Appeal Appeal, int Notified, int Live, double Expected, int MeaningfulActions)
{
    /// <summary>Less than this is rounding error, and asks for no further donor.</summary>
    public const double LeastActions = 1e-9;

    public double Shortfall => ShortfallOf(Appeal.Actions, Expected);

    public static double ShortfallOf(double actions, double expected) =>
        expected == 0 || actions - expected > LeastActions ? actions - expected : 0;

    public static async Task<AppealState> ReadAsync(MatchingDb db, Appeal appeal, CancellationToken cancellation) =>
        (await ReadAsync(db, [appeal], cancellation))[0];

    public static async Task<List<AppealState>> ReadAsync(
        MatchingDb db,
        List<Appeal> appeals,
        CancellationToken cancellation
    )
    {
        var ids = appeals.ConvertAll(appeal => appeal.Id);
        var totals = await db
            .Database.SqlQuery<Totals>(
                $"""
                SELECT appeal_id, sum(notified)::int AS notified, coalesce(sum(live), 0)::int AS live,
                    coalesce(sum(predicted) FILTER (WHERE live > 0), 0) AS expected,
                    coalesce(sum(actions), 0)::int AS meaningful_actions
                FROM appeal_rounds, LATERAL (
                    SELECT sum(notifications) AS live, sum(predicted) AS predicted,
                        sum(meaningful_actions) AS actions
                    FROM action_tallies WHERE run_id = appeal_rounds.id) AS tally
                WHERE appeal_id = ANY({ids}) GROUP BY 1
                """
            )
            .ToDictionaryAsync(total => total.AppealId, cancellation);
        return appeals.ConvertAll(appeal =>
            totals.TryGetValue(appeal.Id, out var total)
                ? new AppealState(appeal, total.Notified, total.Live, total.Expected, total.MeaningfulActions)
                : new AppealState(appeal, 0, 0, 0, 0)
        );
    }

    public AppealStatus StatusOn(DateOnly today) =>
        Appeal.ClosedAt is not null ? AppealStatus.Closed
        : Appeal.VisitDate < today ? AppealStatus.Ended
        : AppealStatus.Open;

    private sealed record Totals(string AppealId, int Notified, int Live, double Expected, int MeaningfulActions);
}

/// <summary>An appeal is <c>open</c> until it is <c>closed</c>, or has <c>ended</c> with its visit date.</summary>
internal enum AppealStatus
{
    Open,
    Closed,
    Ended,
}
