using MatchingService.Core;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>
/// Takes the dates of a file's rows to the table <c>availability</c>. The temporary table <c>staged_dates</c> has a row
/// for each row and date. One record can give several staged rows, which then share their number.
/// </summary>
internal sealed class StagedDates
{
    /// <summary>The staged columns that hold a <see cref="DateEntry"/>.</summary>
    public static readonly string[] ColumnNames =
    [
        "date",
        "until",
        "probability",
        "available",
        "date_slots",
        "implied",
    ];

    private readonly Staging staging;
    private readonly string id;
    private readonly int dateAt;
    private long dates;
    private int lastRow;

    /// <param name="id">The staged column that names the recipient.</param>
    /// <param name="read">Reads the entry of the current row.</param>
    public StagedDates(Staging staging, string id, int dateAt, Func<DateEntry?> read)
    {
        this.staging = staging;
        this.id = id;
        this.dateAt = dateAt;
        DateEntry? entry = null;
        staging.Add(StagedColumn.Date("date"), () => (entry = Counted(read()))?.First);
        staging.Add(StagedColumn.Date("until"), () => entry?.Last);
        staging.Add(StagedColumn.Number("probability"), () => entry?.Probability);
        staging.Add(StagedColumn.Boolean("available"), () => entry?.Available);
        staging.Add(new StagedColumn("date_slots", "integer"), () => entry?.Slots);
        staging.Add(StagedColumn.Boolean("implied"), () => entry?.IsImplied);
    }

    /// <summary>Whether two staged rows can cover one date without being duplicates of each other.</summary>
    public bool MayOverlap { get; private set; }

    /// <summary>
    /// A record is stored whole or not at all, so an error in one of its staged rows rejects the others.
    /// </summary>
    public Task RejectWholeRecordsAsync() =>
        staging.ExecuteAsync(
            "UPDATE staged SET rejected = true WHERE NOT rejected AND row IN (SELECT row FROM staged WHERE rejected)"
        );

    /// <summary>Fills <c>staged_dates</c>, and rejects the rows that contradict another on some date.</summary>
    /// <param name="hasDuplicates">Whether rows with the same recipient and dates may still be staged.</param>
    /// <param name="weekdays">
    /// SQL for the days of the week to which an implied range of the row <c>s</c> is limited.
    /// </param>
    public async Task ExpandAsync(bool hasDuplicates, string weekdays = "NULL::smallint[]")
    {
        MayOverlap |= hasDuplicates;
        await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE staged_dates ON COMMIT DROP AS
            SELECT row, {id} AS recipient_id, date + n AS date, date AS first, until AS last,
                probability, available, date_slots AS slots, implied
            FROM staged s, generate_series(0, until - date) AS n
            WHERE NOT rejected AND (NOT implied OR until = date
                OR coalesce(extract(isodow FROM date + n) = ANY (({weekdays})::smallint[]), true));
            ANALYZE staged_dates (row, recipient_id, date)
            """
        );
        if (MayOverlap && !staging.Table.IsCalendar)
        {
            await RejectContradictionsAsync();
        }
    }

    /// <summary>Leaves one row for each recipient and date, once no more rows will be rejected.</summary>
    public async Task SettleAsync()
    {
        if (staging.Findings.Rejected > 0)
        {
            await staging.ExecuteAsync(
                $"""
                DELETE FROM staged_dates WHERE row IN (SELECT row FROM staged WHERE rejected);
                DELETE FROM staged_dates d
                WHERE NOT EXISTS (SELECT FROM staged s WHERE s.{id} = d.recipient_id AND NOT s.rejected)
                """
            );
        }

        if (MayOverlap)
        {
            await CombineAsync();
        }

        await FilledSlots.WarnOfDatesAsync(staging);
    }

    /// <summary>A list may be older than a cancellation, so listing a date does not reopen it.</summary>
    public Task KeepClosedDatesAsync() =>
        WarnAsync(
            """
            WITH kept AS (
                UPDATE staged_dates d SET available = NULL FROM availability a
                WHERE d.implied AND a.recipient_id = d.recipient_id AND a.date = d.date AND NOT a.available
                RETURNING d.row, d.recipient_id, d.date)
            SELECT row, format('%L is recorded as closed on %s, and stays so. Set available to yes to open it.',
                recipient_id, string_agg(date::text, ', ' ORDER BY date))
            FROM kept GROUP BY row, recipient_id ORDER BY row
            """
        );

    /// <summary>A drive that was moved or deleted leaves its old date open, since an import never clears.</summary>
    public Task WarnOfUnlistedDatesAsync() =>
        WarnAsync(
            $"""
            SELECT f.row, format('%L stays open on %s coming date(s) that the file does not list, from %s. '
                'Close any that no longer hold.', f.recipient_id, count(*), min(a.date))
            FROM (SELECT recipient_id, min(row) AS row FROM staged_dates GROUP BY recipient_id) f
            JOIN recipients r ON r.id = f.recipient_id AND r.kind = 'event'
            JOIN availability a ON a.recipient_id = r.id AND a.available AND a.date >= '{staging.Dates.EarliestToday:O}'
            WHERE NOT EXISTS (SELECT FROM staged_dates d WHERE d.recipient_id = a.recipient_id AND d.date = a.date)
            GROUP BY f.row, f.recipient_id ORDER BY f.row
            """
        );

    /// <summary>Stores the dates of the recipients that exist. A missing value keeps the stored one.</summary>
    public async Task MergeAsync()
    {
        const string Merged =
            "(coalesce(excluded.probability, a.probability), coalesce(excluded.available, a.available), "
            + "coalesce(excluded.slots, a.slots))";
        var written = await staging.ExecuteAsync(
            $"""
            INSERT INTO availability AS a (recipient_id, date, probability, available, slots)
            SELECT recipient_id, date, probability, available, slots FROM staged_dates
            WHERE recipient_id IN (SELECT id FROM recipients) ORDER BY recipient_id, date
            ON CONFLICT (recipient_id, date) DO UPDATE SET (probability, available, slots) = {Merged}
            WHERE (a.probability, a.available, a.slots) IS DISTINCT FROM {Merged}
            """
        );
        if (written >= Import.ManyRows)
        {
            await staging.ExecuteAsync("ANALYZE availability");
        }
    }

    private DateEntry? Counted(DateEntry? entry)
    {
        MayOverlap |= entry?.Last > entry?.First || staging.Table.Row == lastRow || staging.Table.IsCalendar;
        lastRow = staging.Table.Row;
        dates += entry is null ? 0 : entry.Last.DayNumber - entry.First.DayNumber + 1;
        return dates <= Staging.MaxRows
            ? entry
            : throw new BadInputException(
                $"The file covers more than {Staging.MaxRows} dates, which is the limit. Send it in parts."
            );
    }

    // A range that lies inside a longer one is an exception to it. Any other overlap must agree.
    private async Task RejectContradictionsAsync()
    {
        await staging.ExecuteAsync(
            """
            CREATE TEMP TABLE contradictions ON COMMIT DROP AS
            SELECT DISTINCT ON (1) greatest(row, other) AS row, least(row, other) AS other, recipient_id, date
            FROM (
                SELECT row, recipient_id, date, lag(row) OVER w AS other,
                    (probability <> lag(probability) OVER w OR available <> lag(available) OVER w
                        OR slots <> lag(slots) OVER w)
                    AND NOT (first <= lag(first) OVER w AND last >= lag(last) OVER w
                        AND last - first > lag(last - first) OVER w) AS contradicts
                FROM staged_dates WINDOW w AS (PARTITION BY recipient_id, date ORDER BY last - first, row)) pairs
            WHERE contradicts ORDER BY 1, date;
            CREATE INDEX ON contradictions (row)
            """
        );
        await staging.RejectAsync(
            dateAt,
            "row IN (SELECT row FROM contradictions)",
            """
            (SELECT format('%L on %s is also in row %s, with other values. Keep one of them.',
                recipient_id, date, other)
            FROM contradictions c WHERE c.row = s.row)
            """
        );
    }

    private Task<int> CombineAsync()
    {
        // In a calendar a date is open if any event takes place on it, and their slots add up.
        var values = staging.Table.IsCalendar
            ? $"""
                NULL::float8 AS probability, bool_or(available) AS available, false AS implied,
                CASE WHEN bool_and(slots IS NOT NULL OR NOT available) AND bool_or(available)
                    THEN least(sum(slots), {Recipient.MaxSlots})::integer END AS slots
                """
            : $"{OfShortest("probability")}, {OfShortest("available")}, {OfShortest("slots")}, "
                + "bool_and(implied) FILTER (WHERE available IS NOT NULL) AS implied";
        return staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE combined ON COMMIT DROP AS
            SELECT min(row) AS row, recipient_id, date, {values} FROM staged_dates GROUP BY recipient_id, date;
            DROP TABLE staged_dates;
            ALTER TABLE combined RENAME TO staged_dates;
            ANALYZE staged_dates (recipient_id, date)
            """
        );

        static string OfShortest(string name) =>
            $"(array_agg({name} ORDER BY last - first) FILTER (WHERE {name} IS NOT NULL))[1] AS {name}";
    }

    private Task<int> WarnAsync(string sql) => staging.ReportAsync(sql, dateAt, staging.Findings.Warning);
}
