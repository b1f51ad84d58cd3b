namespace MatchingService.Engine.Imports.Recipients;

/// <summary>Makes one staged row of each recipient that has a row for each date, drive or day of the week.</summary>
internal static class RecipientRows
{
    /// <summary>Gives a recipient's rows the first address and hours among them, since two spellings contradict nothing.</summary>
    public static Task ShareWordingAsync(Staging staging) =>
        staging.ExecuteAsync(
            """
            UPDATE staged s SET address = first.address, hours = first.hours
            FROM (
                SELECT id, (array_agg(address ORDER BY address IS NULL, row))[1] AS address,
                    (array_agg(hours ORDER BY hours IS NULL, row))[1] AS hours
                FROM staged WHERE NOT rejected GROUP BY id HAVING count(*) > 1) AS first
            WHERE s.id = first.id
            """
        );

    /// <summary>
    /// Later rows may leave the recipient's own values out, but not contradict the first. Their dates must have been
    /// expanded already.
    /// </summary>
    public static async Task JoinAsync(Staging staging, int idAt)
    {
        await staging.ExecuteAsync(
            """
            UPDATE staged s SET open_weekdays = w.days
            FROM (
                SELECT id, coalesce(array_agg(DISTINCT day ORDER BY day) FILTER (WHERE day IS NOT NULL), '{}') AS days
                FROM staged LEFT JOIN unnest(open_weekdays) AS day ON true
                WHERE part_of_week AND NOT rejected GROUP BY id) w
            WHERE s.id = w.id AND s.part_of_week
            """
        );

        // The events at one place have different titles, and the first one names it.
        string[] notCompared =
        [
            .. StagedDates.ColumnNames,
            "id",
            "part_of_week",
            "is_drive",
            staging.Table.IsCalendar ? "name" : "",
        ];
        var own = staging.FilledColumns.Except(notCompared).ToList();
        var firstValues = own.Select(name =>
            $"(array_agg({name}::text ORDER BY row) FILTER (WHERE {name} IS NOT NULL))[1] AS {name}"
        );
        await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE joined ON COMMIT DROP AS
            SELECT id, min(row) AS first, {string.Join(", ", firstValues)}
            FROM staged WHERE NOT rejected GROUP BY id HAVING count(*) > 1;
            CREATE INDEX ON joined (id);
            ANALYZE joined
            """
        );
        var differs = string.Join(" OR ", own.Select(name => $"j.{name} <> s.{name}::text"));
        await staging.RejectAsync(
            idAt,
            $"EXISTS (SELECT FROM joined j WHERE j.id = s.id AND ({differs}))",
            """
            format('%L is a duplicate of row %s, with other values. '
                'Rows of one recipient may differ only in their dates.',
                id, (SELECT first FROM joined j WHERE j.id = s.id))
            """
        );

        // The rows that are left agree, so the first can take from the others what it leaves out.
        var filled = own.Select(name =>
            $"{name} = coalesce(s.{name}, (SELECT o.{name} FROM staged o "
            + $"WHERE o.id = s.id AND NOT o.rejected AND o.{name} IS NOT NULL LIMIT 1))"
        );
        await staging.ExecuteAsync(
            $"""
            CREATE INDEX ON staged (id);
            CREATE TEMP TABLE kept ON COMMIT DROP AS
            SELECT DISTINCT ON (id) id, row, ctid AS place FROM staged WHERE NOT rejected ORDER BY id, row;
            UPDATE staged s SET repeats = k.row FROM kept k WHERE k.id = s.id AND k.place <> s.ctid AND NOT s.rejected;
            UPDATE staged s SET {string.Join(", ", filled)}
            WHERE NOT rejected AND repeats IS NULL AND id IN (SELECT id FROM joined);
            DELETE FROM staged WHERE repeats IS NOT NULL AND NOT rejected
            """
        );
    }
}
