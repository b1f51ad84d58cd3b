using MatchingService.Engine.Imports.Donors;

namespace MatchingService.Engine.Imports.Bookings;

/// <summary>Checks whom each staged booking names, and sets apart the rows of which only a bar may be kept.</summary>
/// <param name="donorAt">The column of the donors' ids.</param>
internal sealed class BookedDonors(Staging staging, int donorAt)
{
    /// <summary>The temporary table of the rows that are set apart.</summary>
    public const string OnlyBars = "only_bars";

    public const string IsStored = "EXISTS (SELECT FROM bookings b WHERE b.id = s.id AND NOT b.is_appointment)";

    /// <summary>The rows of erased donors.</summary>
    public int Erased { get; private set; }

    /// <summary>The rows that are older than retention keeps.</summary>
    public int Expired { get; private set; }

    public async Task CheckAsync(DateOnly? oldestKept)
    {
        await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE {OnlyBars} (LIKE staged) ON COMMIT DROP;
            CREATE TEMP TABLE strangers (row integer, region_id text COLLATE "C") ON COMMIT DROP
            """
        );
        if (await FindStrangersAsync() > 0)
        {
            await StoredSpellings.RestoreAsync(
                staging,
                donorAt,
                "row IN (SELECT row FROM strangers WHERE region_id IS NULL)"
            );
            await FindStrangersAsync();
            await JudgeStrangersAsync();
        }

        if (oldestKept is { } oldest)
        {
            Expired = await SetApartAsync($"date < '{oldest:O}' AND NOT {IsStored}");
            if (Expired > 0)
            {
                staging.Findings.Warning(
                    new(
                        null,
                        null,
                        $"Retention keeps no booking before {oldest:O}. Only their donations and deferrals count."
                    )
                );
            }
        }
    }

    // The one pass over the donors that a good file needs.
    private Task<int> FindStrangersAsync() =>
        staging.ExecuteAsync(
            $"""
            TRUNCATE strangers;
            INSERT INTO strangers
            SELECT s.row, d.region_id FROM staged s LEFT JOIN LATERAL (
                SELECT region_id FROM donors d WHERE d.id = s.donor_id AND {staging.InScope(
                "d"
            )} {staging.LookUp}) AS d ON true
            WHERE NOT rejected AND d.region_id IS DISTINCT FROM s.region_id;
            CREATE INDEX IF NOT EXISTS strangers_by_row ON strangers (row);
            ANALYZE strangers
            """
        );

    private async Task JudgeStrangersAsync()
    {
        const string IsUnknown = "row IN (SELECT row FROM strangers WHERE region_id IS NULL)";
        Erased = await SetApartAsync(
            $"""
            {IsUnknown} AND EXISTS (
                SELECT FROM erased_donors e
                WHERE e.id_hash = {HeldBars.Hash("s.donor_id")} AND e.was_stored AND {staging.InScope("e")})
            """
        );
        await staging.ReportAsync(
            $"SELECT row, format('%L was erased and stays so. Only a donation or a deferral is kept, as a bar.', donor_id) FROM {OnlyBars} ORDER BY row",
            donorAt,
            staging.Findings.Warning
        );

        // A donor may have moved since they booked, and the outcome must still be taken.
        const string IsNewVisit = """
            NOT EXISTS (
                SELECT FROM bookings b
                WHERE b.id = s.id AND NOT b.is_appointment AND b.donor_id = s.donor_id AND b.recipient_id = s.recipient_id)
            """;
        await staging.RejectAsync(
            donorAt,
            $"{IsUnknown} AND {IsNewVisit}",
            "format('There is no donor %L.', donor_id)"
        );
        await staging.RejectAsync(
            donorAt,
            $"row IN (SELECT row FROM strangers) AND {IsNewVisit}",
            """
            format('The donor is in the region %L, and %L is in %L.',
                (SELECT x.region_id FROM strangers x WHERE x.row = s.row), recipient_id, region_id)
            """
        );
    }

    private Task<int> SetApartAsync(string condition) =>
        staging.ExecuteAsync(
            $"""
            WITH gone AS (DELETE FROM staged s WHERE NOT rejected AND {condition} RETURNING *)
            INSERT INTO {OnlyBars} TABLE gone
            """
        );
}
