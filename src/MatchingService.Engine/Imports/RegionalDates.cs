using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports;

/// <summary>
/// The date columns of an import. An instant such as 2027-03-01T15:00:00Z falls on the date that it has in its row's
/// region. Where the file does not name that region and the zones disagree, the date is settled after loading.
/// </summary>
internal sealed class RegionalDates(Staging staging, IReadOnlyList<Region> regions, DateTimeOffset now)
{
    private readonly Dictionary<string, TimeZoneInfo> zoneOfRegion = regions.ToDictionary(
        region => region.Id,
        region => region.Zone
    );
    private readonly TimeZoneInfo[] zones = [.. regions.Select(region => region.Zone).DistinctBy(zone => zone.Id)];
    private readonly List<DateField> fields = [];

    public DateTimeOffset Now => now;

    /// <summary>Today in the region that is furthest behind.</summary>
    public DateOnly EarliestToday { get; } = regions.Min(region => region.DateAt(now));

    /// <summary>The region that the current row names, if any.</summary>
    public string? NamedRegion { get; set; }

    public DateField Add(string name, Column column, bool isRequired = false)
    {
        var table = staging.Table;
        var at = table.Header.Find(column);
        var field = new DateField(this, name);
        Add(field, () => isRequired ? table.Required(at, Read()) : Read(), at >= 0);
        return field;

        DateOnly? Read() => field.DateOf(table.Time(at));
    }

    /// <param name="read">Gives the latest of the dates that the field made for the current row.</param>
    public void Add(DateField field, Func<DateOnly?> read, bool isFilled)
    {
        fields.Add(field);
        staging.Add(StagedColumn.Date(field.Name), read, isFilled);
        staging.Add(
            new StagedColumn(field.InstantName, "timestamptz"),
            field.TakeInstant,
            isFilled && zones.Length > 1
        );
    }

    /// <param name="regionOfRow">SQL for the region of the staged row <c>s</c>.</param>
    public async Task SettleAsync(string regionOfRow)
    {
        foreach (var field in fields.Where(field => field.HasUnsettledRows))
        {
            await staging.ExecuteAsync("CREATE TEMP TABLE local_dates (row integer, day date)");
            var batches = staging.BatchesAsync(
                $"row, {field.InstantName}, {regionOfRow}",
                $"{field.InstantName} IS NOT NULL",
                row => new RowDate(row.GetInt32(0), DateIn(ZoneOf(row.GetValue(2) as string), row.GetDateTime(1)))
            );
            await foreach (var batch in batches)
            {
                await staging.ExecuteAsync(
                    "INSERT INTO local_dates SELECT * FROM unnest($1, $2)",
                    batch.ConvertAll(date => date.Row),
                    batch.ConvertAll(date => date.Day)
                );
            }

            await staging.ExecuteAsync(
                $"""
                ANALYZE local_dates;
                UPDATE staged s SET {field.Name} = greatest({field.Name}, l.day), {field.InstantName} = NULL
                FROM local_dates l WHERE l.row = s.row;
                DROP TABLE local_dates
                """
            );
        }
    }

    /// <summary>Makes the temporary table <c>region_days</c>, with each region's <c>id</c> and <c>today</c>.</summary>
    public async Task StageTodayAsync()
    {
        await staging.ExecuteAsync("CREATE TEMP TABLE region_days (id text COLLATE \"C\", today date) ON COMMIT DROP");
        await staging.ExecuteAsync(
            "INSERT INTO region_days SELECT * FROM unnest($1, $2)",
            regions.Select(region => region.Id).ToArray(),
            regions.Select(region => region.DateAt(now)).ToArray()
        );
    }

    private static DateOnly DateIn(TimeZoneInfo zone, DateTime utc) =>
        DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(utc, zone));

    // A region that the import creates runs in UTC.
    private TimeZoneInfo ZoneOf(string? region) => zoneOfRegion.GetValueOrDefault(region ?? "", TimeZoneInfo.Utc);

    /// <summary>One staged date, which may come from several cells.</summary>
    internal sealed class DateField(RegionalDates dates, string name)
    {
        private DateTime? unsettled;

        public string Name => name;

        public string InstantName => $"{name}_instant";

        public bool HasUnsettledRows { get; private set; }

        /// <summary>The date of a cell of the current row. While its zone is unknown, the earliest it can be.</summary>
        public DateOnly? DateOf(WrittenTime? written)
        {
            if (written is not { } time)
            {
                return null;
            }

            // Midnight UTC is how many programs write a plain date.
            if (time.Offset is not { } offset || (offset == TimeSpan.Zero && time.Clock.TimeOfDay == TimeSpan.Zero))
            {
                return DateOnly.FromDateTime(time.Clock);
            }

            var utc = DateTime.SpecifyKind(time.Clock - offset, DateTimeKind.Utc);
            if (dates.NamedRegion is { } region)
            {
                return DateIn(dates.ZoneOf(region), utc);
            }

            var earliest = dates.zones.Min(zone => DateIn(zone, utc));
            if (dates.zones.Any(zone => DateIn(zone, utc) != earliest))
            {
                unsettled = unsettled > utc ? unsettled : utc;
                HasUnsettledRows = true;
            }

            return earliest;
        }

        public DateTime? TakeInstant()
        {
            var instant = unsettled;
            unsettled = null;
            return instant;
        }
    }

    private readonly record struct RowDate(int Row, DateOnly Day);
}
