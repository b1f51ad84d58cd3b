using MatchingService.Core;
using MatchingService.Engine.Imports.Recipients.Calendars;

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
        "session",
        "is_extra",
        "date_hours",
        "moved_to_recipient_id",
        "moved_to_date",
    ];

    private readonly Staging staging;
    private readonly string id;
    private readonly int dateAt;
    private readonly CalendarImport? calendar;
    private bool hasSessions;
    private bool hasNotes;
    private long dates;
    private int lastRow;

    /// <param name="id">The staged column that names the recipient.</param>
    /// <param name="read">Reads the entry of the current row.</param>
    public StagedDates(Staging staging, string id, int dateAt, Func<DateEntry?> read, CalendarQuery query)
    {
        calendar = staging.Table.Calendar is { } contents ? new(staging, contents, query) : null;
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
        staging.Add(StagedColumn.Text("session"), () => entry?.Session?.Name);
        staging.Add(StagedColumn.Boolean("is_extra"), () => entry?.Session?.IsExtra);
        staging.Add(StagedColumn.Text("date_hours"), () => entry?.Hours);
        staging.Add(StagedColumn.Id("moved_to_recipient_id"), () => entry?.MovedTo?.RecipientId);
        staging.Add(StagedColumn.Date("moved_to_date"), () => entry?.MovedTo?.Date);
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
                probability, available, date_slots AS slots, implied, session, is_extra
            FROM staged s, generate_series(0, until - date) AS n
            WHERE NOT rejected AND (NOT implied OR until = date
                OR coalesce(extract(isodow FROM date + n) = ANY (({weekdays})::smallint[]), true));
            ANALYZE staged_dates (row, recipient_id, date)
            """
        );
        if (hasNotes)
        {
            await DateNotes.StageAsync(staging, id);
        }

        if (MayOverlap && !staging.Table.IsCalendar)
        {
            await OverlappingDates.RejectContradictionsAsync(staging, dateAt);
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

        if (calendar is not null)
        {
            await calendar.SettleAsync();
        }
        else if (MayOverlap)
        {
            await OverlappingDates.CombineAsync(staging, hasSessions);
        }

        await FilledSlots.WarnOfDatesAsync(staging);
    }

    /// <summary>A file may be older than a cancellation, so listing a date does not reopen it.</summary>
    /// <param name="opensByStatus">
    /// Whether its dates are open by a status such as "scheduled". That reopens only what a table closed.
    /// </param>
    public async Task KeepClosedDatesAsync(bool opensByStatus = false)
    {
        var stays =
            calendar is not null ? "a.set_by IS DISTINCT FROM 'calendar'"
            : opensByStatus ? "a.set_by IS DISTINCT FROM 'list'"
            : "d.implied";
        var isKept =
            $"d.available AND {stays} AND a.recipient_id = d.recipient_id AND a.date = d.date AND NOT a.available";
        await WarnAsync(
            $"""
            SELECT row, format('%L is recorded as closed on %s, and stays so. Set available to yes to open it.',
                d.recipient_id, string_agg(d.date::text, ', ' ORDER BY d.date))
            FROM staged_dates d, availability a WHERE {isKept} GROUP BY row, d.recipient_id ORDER BY row
            """
        );
        if (calendar is null)
        {
            await staging.ExecuteAsync(
                $"UPDATE staged_dates d SET available = NULL FROM availability a WHERE {isKept}"
            );
        }
    }

    /// <summary>A table's rows have no identity, so a drive that it moved or deleted leaves its old date open.</summary>
    public Task WarnOfUnlistedDatesAsync() =>
        WarnAsync(
            $"""
            SELECT f.row, format('%L stays open on %s coming date(s) that the file does not list, from %s. '
                'Close any that no longer hold.', f.recipient_id, count(*), min(a.date))
            FROM (SELECT recipient_id, min(row) AS row FROM staged_dates GROUP BY recipient_id) f
            JOIN recipients r ON r.id = f.recipient_id AND r.kind = 'event'
            JOIN availability a ON a.recipient_id = r.id AND a.available AND a.date >= '{staging.Dates.EarliestToday:O}'
            WHERE NOT EXISTS (SELECT FROM staged_dates d WHERE d.recipient_id = a.recipient_id AND d.date = a.date)
                AND a.set_by IS DISTINCT FROM 'calendar'
            GROUP BY f.row, f.recipient_id ORDER BY f.row
            """
        );

    /// <summary>Stores the dates of the recipients that exist. A missing value keeps the stored one.</summary>
    public async Task MergeAsync()
    {
        var written = await (calendar?.MergeAsync() ?? MergeTableAsync());
        if (hasNotes)
        {
            await DateNotes.MergeAsync(staging);
        }

        if (written >= Import.ManyRows)
        {
            await staging.ExecuteAsync("ANALYZE availability");
        }
    }

    // What an operator has closed stays theirs, though a table says the same.
    private Task<int> MergeTableAsync()
    {
        const string Merged = """
            (coalesce(excluded.probability, a.probability), coalesce(excluded.available, a.available),
                coalesce(excluded.slots, a.slots),
                CASE WHEN excluded.available IS NULL OR (a.set_by = 'operator' AND a.available = excluded.available)
                    THEN a.set_by ELSE 'list' END)
            """;
        return staging.ExecuteAsync(
            $"""
            INSERT INTO availability AS a (recipient_id, date, probability, available, slots, set_by)
            SELECT recipient_id, date, probability, available, slots, CASE WHEN available IS NOT NULL THEN 'list' END
            FROM staged_dates
            WHERE recipient_id IN (SELECT id FROM recipients) AND num_nonnulls(probability, available, slots) > 0
            ORDER BY recipient_id, date
            ON CONFLICT (recipient_id, date) DO UPDATE SET (probability, available, slots, set_by) = {Merged}
            WHERE (a.probability, a.available, a.slots, a.set_by) IS DISTINCT FROM {Merged}
            """
        );
    }

    private DateEntry? Counted(DateEntry? entry)
    {
        if (entry is not null)
        {
            calendar?.Add(new(entry.First, entry.Last), entry.Region, entry.Slots);
        }

        hasNotes |= entry is { Hours: not null } or { MovedTo: not null };
        hasSessions |= entry?.Session is not null;
        MayOverlap |=
            hasSessions || entry?.Last > entry?.First || staging.Table.Row == lastRow || staging.Table.IsCalendar;
        lastRow = staging.Table.Row;
        dates += entry is null ? 0 : entry.Last.DayNumber - entry.First.DayNumber + 1;
        return dates <= Staging.MaxRows
            ? entry
            : throw new BadInputException(
                $"The file covers more than {Staging.MaxRows} dates, which is the limit. Send it in parts."
            );
    }

    private Task<int> WarnAsync(string sql) => staging.ReportAsync(sql, dateAt, staging.Findings.Warning);
}
