using MatchingService.Engine.Imports.Donors;
using MatchingService.Storage.Records;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports.Feedback;

/// <summary>
/// The opt-outs and deferrals in a log's outcomes. They hold even where the rest of their row is bad, or their
/// donor is not stored yet.
/// </summary>
internal sealed class LoggedBars
{
    public const string Bars = "(opted_out OR is_deferred)";

    private static readonly int UsualInterval = new Region { Id = Region.DefaultId }.DonationIntervalDays;

    private readonly Staging staging;
    private readonly HeldBars held;

    /// <param name="outcome">Gives that of the current row.</param>
    public LoggedBars(Staging staging, Func<Outcome> outcome)
    {
        this.staging = staging;
        held = new(staging);
        var untilAt = staging.Table.Header.Find(DeferredUntil);
        DateOnly? until = null;
        staging.Add(StagedColumn.Date("deferred_until"), () =>
            until = outcome() == Outcome.DeferredForGood ? Donor.ForGood : ReadEnd(staging, untilAt)
        );
        staging.Add(StagedColumn.Boolean("is_deferred"), () => outcome() == Outcome.Deferred || until is not null);
        staging.Add(StagedColumn.Boolean("opted_out"), () => outcome() == Outcome.OptedOut);
    }

    public static Column DeferredUntil { get; } =
        new("deferredUntil", "deferred till", "deferral end", "deferral end date");

    /// <param name="column">Where the donor is named.</param>
    public async Task CollectAsync(int column)
    {
        // A log is a history, and no later row ends a deferral. So one with no end lasts as long as a donation bars.
        await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE logged_bars ON COMMIT DROP AS
            SELECT s.row, named.id, s.opted_out, d.region_id, CASE WHEN s.is_deferred THEN coalesce(s.deferred_until,
                coalesce(s.clock::date, utc_today()) + coalesce(r.donation_interval_days, {UsualInterval})) END AS deferred_until
            FROM staged s
            CROSS JOIN LATERAL (
                SELECT coalesce((SELECT n.donor_id FROM notifications n WHERE n.id = s.notification_id), s.donor_id) AS id) named
            LEFT JOIN donors d ON d.id = named.id
            LEFT JOIN regions r ON r.id = d.region_id
            WHERE (s.opted_out OR s.is_deferred) AND named.id IS NOT NULL AND (d.id IS NULL OR {staging.InScope("d")})
                AND NOT EXISTS (
                    SELECT FROM erased_donors e
                    WHERE e.id_hash = {HeldBars.Hash("named.id")} AND e.was_stored AND NOT {staging.InScope("e")});
            ANALYZE logged_bars
            """
        );
        await staging.RejectAsync(
            column,
            $"{Bars} AND NOT took_place AND NOT EXISTS (SELECT FROM logged_bars b WHERE b.row = s.row)",
            "format('There is no donor %L to bar.', coalesce(donor_id, notification_id::text))"
        );
        await held.PrepareAsync();
        await held.HoldListedAsync("SELECT * FROM logged_bars");
    }

    public Task StoreAsync() => held.StoreAsync();

    public static DateOnly? ReadEnd(Staging staging, int untilAt)
    {
        var table = staging.Table;
        var end = table.IsMisshapen ? default : table.EndDate(untilAt);
        if (end.Doubt is not null)
        {
            staging.Findings.Warning(
                new(table.Row, table.Header.Names[untilAt], $"{RowProblem.Quote(table.Raw(untilAt))} {end.Doubt}")
            );
        }

        return end.Time is { } time ? DateOnly.FromDateTime(time.Clock) : null;
    }
}
