namespace MatchingService.Engine.Imports.Donors;

/// <summary>A donor list's donations: their checks, and their way into the donors' histories.</summary>
/// <param name="place">The column of the dates.</param>
internal sealed class DonationRows(Staging staging, int place)
{
    private static readonly string[] BarColumns = ["paused_until", "deferred_until", "last_donated_on"];

    private bool areSetApart;

    /// <summary>A list only moves the date later, so one in the future would bar its donor for years.</summary>
    /// <param name="regionOfRow">SQL for the region of the staged row <c>s</c>.</param>
    public async Task RejectFutureAsync(string regionOfRow)
    {
        await staging.Dates.StageTodayAsync();
        var isFuture = $"""
            last_donated_on > (SELECT min(today) FROM region_days) AND last_donated_on > coalesce(
                (SELECT today FROM region_days r WHERE r.id = {regionOfRow}), (matching_now() AT TIME ZONE 'UTC')::date)
            """;
        await staging.RejectAsync(
            place,
            isFuture,
            "format('The donation is dated %s, which is in the future.', to_char(last_donated_on, 'YYYY-MM-DD'))"
        );
        await staging.ExecuteAsync($"UPDATE staged s SET last_donated_on = NULL WHERE {isFuture}");
    }

    /// <summary>
    /// Keeps what a donor's last date alone would lose: their earlier donations, and the products. Call it before the
    /// rows are joined.
    /// </summary>
    public async Task SetApartAsync()
    {
        areSetApart = true;
        await staging.ExecuteAsync(
            """
            CREATE TEMP TABLE listed_donations ON COMMIT DROP AS
            SELECT DISTINCT id, last_donated_on AS date, coalesce(product, 'listed') AS kind FROM staged
            WHERE id IS NOT NULL AND last_donated_on >= (SELECT oldest_donation_that_bars())
                AND bar_is_guess IS NOT TRUE AND (product IS NOT NULL OR id_key IN (SELECT id_key FROM repeated_keys));
            ANALYZE listed_donations
            """
        );
    }

    /// <summary>Call it before the donors are stored, or a new date would be whole blood for a moment.</summary>
    public async Task StoreAsync()
    {
        if (!areSetApart)
        {
            return;
        }

        await staging.ExecuteAsync(
            $"""
            INSERT INTO donations (donor_id, date, notification_id, kind)
            SELECT id, date, '{Guid.Empty}', kind FROM listed_donations
            WHERE id IN (
                SELECT id FROM staged WHERE NOT rejected
                UNION ALL SELECT id FROM donors JOIN listed_donations USING (id))
            ON CONFLICT DO NOTHING
            """
        );
        await CopyToDonorsAsync();
    }

    /// <summary>Call it again once the new donors are stored.</summary>
    public async Task CopyToDonorsAsync()
    {
        if (areSetApart)
        {
            await staging.ExecuteAsync(
                "RESET enable_nestloop; SELECT refresh_donations(ARRAY(SELECT DISTINCT id FROM listed_donations))"
            );
        }
    }

    /// <summary>
    /// Makes one row of a donor's rows that differ in their date. Each value comes from the latest row that has it, and
    /// every bar holds. Rows that disagree on the blood group are left to be reported as duplicates.
    /// </summary>
    public async Task JoinAsync()
    {
        var columns = staging.FilledColumns.Where(name => name != "id").ToList();
        var joined = await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE histories ON COMMIT DROP AS
            SELECT id, min(row) AS row, min(latitude) <> max(latitude) OR min(longitude) <> max(longitude) AS has_moved,
                {string.Join(", ", columns.Select(name => $"{Joined(name)} AS {name}"))}
            FROM staged WHERE NOT rejected AND id_key IN (SELECT id_key FROM repeated_keys)
            GROUP BY id
            HAVING count(DISTINCT (last_donated_on, product)) > 1 AND count(DISTINCT blood_type) <= 1;
            ANALYZE histories;
            DELETE FROM staged s USING histories h WHERE s.id = h.id AND s.row <> h.row AND NOT s.rejected
            """
        );
        if (joined == 0)
        {
            return;
        }

        await staging.ExecuteAsync(
            $"""
            UPDATE staged s SET {string.Join(", ", columns.Select(name => $"{name} = h.{name}"))}
            FROM histories h WHERE s.row = h.row
            """
        );
        staging.Findings.Warning(
            new(
                null,
                staging.Table.Header.Names[place],
                "Some donors have a row for each donation. Each counts once, and keeps all of their donations."
            )
        );
        await staging.WarnAsync(
            place,
            "row IN (SELECT row FROM histories WHERE has_moved)",
            "format('The rows of %L give different locations, so that of the latest donation is kept.', id)"
        );
    }

    private static string Joined(string column) =>
        column is "opted_out" or "consents" or "unreachable" ? $"bool_or({column})"
        : column == "open_deferral" ? $"min({column})"
        : BarColumns.Contains(column) ? $"max({column})"
        : $"(array_agg({column} ORDER BY last_donated_on DESC NULLS LAST, row) FILTER (WHERE {column} IS NOT NULL))[1]";
}
