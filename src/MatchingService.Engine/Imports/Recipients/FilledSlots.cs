namespace MatchingService.Engine.Imports.Recipients;

/// <summary>Warns where a file lowers slots below what notifications already fill.</summary>
internal static class FilledSlots
{
    private const string Message =
        "format('Notifications already fill %s slots of %L on %s, which is more than the new %s. "
        + "It takes no more, and those that were sent stand.', round(v.expected::numeric, 1), r.id, v.date, s.slots)";

    private const string Tallies =
        "JOIN visit_tallies v ON v.recipient_id = r.id "
        + "LEFT JOIN availability a ON a.recipient_id = r.id AND a.date = v.date";

    // A full date is over its slots by part of a notification, so sending the same slots again is no cause to warn.
    private const string IsLowered = "s.slots < v.expected AND coalesce(s.slots < coalesce(a.slots, r.slots), true)";

    /// <summary>Checks the slots of <c>staged_dates</c>.</summary>
    public static Task WarnOfDatesAsync(Staging staging) =>
        WarnAsync(
            staging,
            $"staged_dates s JOIN recipients r ON r.id = s.recipient_id {Tallies} WHERE v.date = s.date"
        );

    /// <summary>Checks recipients' own slots, on the dates that have none of theirs.</summary>
    public static Task WarnOfRecipientsAsync(Staging staging) =>
        WarnAsync(
            staging,
            $"staged s JOIN recipients r ON r.id = s.id {Tallies} WHERE NOT s.rejected AND a.slots IS NULL"
        );

    private static Task<int> WarnAsync(Staging staging, string rows) =>
        staging.ReportAsync(
            $"""
            SELECT s.row, {Message} FROM {rows} AND v.date >= '{staging.Dates.EarliestToday:O}' AND {IsLowered}
            ORDER BY s.row, v.date
            """,
            Math.Max(staging.Table.Header.Find(DateColumns.Slots), staging.Table.Header.Find(DateColumns.DateSlots)),
            staging.Findings.Warning
        );
}
