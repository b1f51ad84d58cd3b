using MatchingService.Core;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports;

/// <summary>What donors and recipients share: an id, a location, a region and attributes.</summary>
internal abstract class PlaceImport : Import
{
    protected static readonly Column RegionColumn = new("region", "region id", "region name");

    private const int MaxNewRegions = 1_000;
    private const string NoGeocoding = "The service does not geocode, so an address or a postcode is not enough.";

    private readonly RegionRule query;
    private readonly SuspectLocations suspects;
    private readonly Field<double?> latitude;
    private readonly Field<double?> longitude;
    private readonly int latitudeAt;
    private readonly int longitudeAt;
    private readonly HashSet<string> regions;
    private List<string> newRegions = [];
    private bool namesNewRegions;
    private int moved;

    protected PlaceImport(Staging staging, Column id, RegionRule query)
        : base(staging)
    {
        this.query = query;
        regions = [.. staging.Regions.Select(region => region.Id)];
        suspects = new(staging);
        IdAt = Table.Header.Require(id);

        // A file with no coordinates at all may update stored rows. One with half of them has a header that was not
        // understood.
        var hasLocations = Table.Header.Find(Column.Latitude) >= 0 || Table.Header.Find(Column.Longitude) >= 0;
        (latitudeAt, longitudeAt) = hasLocations
            ? (Table.Header.Require(Column.Latitude), Table.Header.Require(Column.Longitude))
            : (-1, -1);
        var regionAt = Table.Header.Find(RegionColumn);
        Id = staging.Add(StagedColumn.Id("id"), id, ReadId);
        latitude = staging.Add(StagedColumn.Number("latitude"), Column.Latitude, ReadLatitude);
        longitude = staging.Add(StagedColumn.Number("longitude"), Column.Longitude, Table.Longitude);
        staging.Add(
            StagedColumn.Id("region_id"),
            () => ReadRegion(regionAt),
            regionAt >= 0 || query.Region is not null
        );
        Attributes.AddTo(staging, readsAntigens: WritesDonors);
    }

    public override string Subject => Target;

    public override RowKey Key => new("id");

    public override string IsStored => $"EXISTS (SELECT FROM {Target} p WHERE p.id = s.id {Staging.LookUp})";

    public override string RegionOfRow =>
        $"coalesce(s.region_id, (SELECT p.region_id FROM {Target} p WHERE p.id = s.id), '{Region.DefaultId}')";

    protected MergedColumn[] PlaceColumns =>
        [MergedColumn.Kept("latitude"), MergedColumn.Kept("longitude"), RegionOfRecord, Attributes.Merge];

    protected UnmatchedIds Unmatched => field ??= new(Staging, Target, IdKey);

    /// <summary>SQL for what the id of the staged row <c>s</c> shares with its look-alikes.</summary>
    protected virtual string IdKey => "s.id";

    protected Field<string?> Id { get; }

    protected int IdAt { get; }

    /// <summary>Whether some row has no columns for its coordinates.</summary>
    protected bool LacksLocations { get; private set; }

    /// <summary>Whether the current row names a place whose coordinates stand in for blank ones.</summary>
    protected virtual bool RowNamesPlace => false;

    /// <summary>The region that the current row or the query names.</summary>
    protected string? RowRegion { get; private set; }

    /// <summary>The table that the rows go to.</summary>
    protected abstract string Target { get; }

    /// <summary>SQL that holds where the id of the staged row <c>s</c> is in use beyond the caller's regions.</summary>
    protected virtual string IsForeign =>
        $"EXISTS (SELECT FROM {Target} p WHERE p.id = s.id AND NOT {Staging.InScope("p")} {Staging.LookUp})";

    // Two regions' lists may bring the same new id at once. The later one then starts again, and its checks report it.
    private MergedColumn RegionOfRecord =>
        MergedColumn.Kept("region_id", $"'{Region.DefaultId}'") is var column && query.Move
            ? column
            : column with
            {
                WhenStored =
                    "CASE WHEN s.region_id <> t.region_id THEN start_again('A row would move.') ELSE t.region_id END",
            };

    // Rejecting is not enough, since a rejected row can still bar a donor or retire a recipient.
    public override async Task RemoveForeignRowsAsync()
    {
        await Staging.RejectAsync(
            IdAt,
            IsForeign,
            "format('The id %L is in use elsewhere, so nothing of the row holds. ', id)",
            $"{Staging.Db.Caller.ScopeText}."
        );
        await Staging.ExecuteAsync(
            $"""
            DELETE FROM staged s
            WHERE {IsForeign} OR (region_id IS NOT NULL AND NOT {Staging.InScope("s")} AND NOT {IsStored})
            """
        );
    }

    public override async Task RequireNoForeignRowsAsync()
    {
        if (await Staging.CountAsync(IsForeign) > 0)
        {
            throw new BadInputException("Another region took an id of this file meanwhile. Send the file again.");
        }
    }

    public override void CheckRow()
    {
        if (
            (!Table.Has(latitudeAt) && !Table.Has(longitudeAt))
            || (RowNamesPlace && Table.IsMissing(latitudeAt) && Table.IsMissing(longitudeAt))
        )
        {
            LacksLocations = true;
        }
        else if (Table.IsMissing(latitudeAt) || Table.IsMissing(longitudeAt))
        {
            RejectMissingCoordinate();
        }
        else if (!Staging.Findings.Rejects(Table.Row))
        {
            suspects.Check(latitude.Value!.Value, longitude.Value!.Value);
        }
    }

    public override async Task CheckAsync()
    {
        var anyMisplaced = await FindMisplacedAsync();
        if (anyMisplaced && !query.Move)
        {
            await RejectMisplacedAsync();
        }

        if (LacksLocations)
        {
            await Staging.RejectAsync(
                IdAt,
                $"latitude IS NULL AND NOT {IsStored}",
                "format('%L is new, so it needs a latitude and a longitude. ', id)",
                $"{Table.Header.Listing} If two of them hold coordinates, name them: "
                    + $"map=latitude:HEADER,longitude:HEADER. {NoGeocoding}"
            );
        }

        await RemoveDuplicatesAsync();
        if (!Staging.Db.Caller.Reaches(Region.DefaultId))
        {
            await Staging.RejectAsync(
                IdAt,
                $"region_id IS NULL AND NOT {IsStored}",
                "format('%L is new, so it needs a region: add the column, or region=ID. ', id)",
                $"{Staging.Db.Caller.ScopeText}."
            );
        }

        await suspects.WarnOfSwapsAsync();
        if (namesNewRegions)
        {
            await FindNewRegionsAsync();
        }

        if (anyMisplaced)
        {
            moved = await Staging.CountAsync("NOT rejected AND (id, region_id) IN (SELECT id, named FROM misplaced)");
        }
    }

    public override ImportReport Complete(ImportReport report) => report with { Moved = moved };

    public override Task MergeAsync()
    {
        foreach (var id in newRegions)
        {
            Staging.Db.AuditChange(
                "region",
                $"regions/{id}",
                before: null,
                Staging.Db.Add(new Region { Id = id }).Entity
            );
        }

        return Staging.Db.SaveChangesAsync(Staging.Cancellation);
    }

    protected virtual string? ReadId(int at) => Table.Required(at, Table.Id(at));

    /// <summary>Leaves one row for each id.</summary>
    protected virtual Task RemoveDuplicatesAsync() => Staging.RemoveDuplicatesAsync(Key, IdAt);

    private async Task<bool> FindMisplacedAsync()
    {
        var mayDiffer = Staging.FilledColumns.Contains("region_id") && (regions.Count > 1 || namesNewRegions);
        if (!mayDiffer || !await Staging.HoldsAsync($"EXISTS (SELECT FROM {Target})"))
        {
            return false;
        }

        await Unmatched.StageAsync();
        return await Staging.HoldsAsync("EXISTS (SELECT FROM misplaced)");
    }

    private async Task RejectMisplacedAsync()
    {
        const string IsMisplaced = "id IN (SELECT id FROM misplaced)";
        await Staging.ExecuteAsync("CREATE INDEX ON misplaced (id)");
        await Staging.RejectAsync(
            IdAt,
            IsMisplaced,
            """
            (SELECT format('%L is stored in the region %L, and this file puts it in %L. ', id, stored, named)
            FROM misplaced m WHERE m.id = s.id LIMIT 1)
            """,
            "If it has moved, set move=true. If two regions use the same id, give each region's ids a prefix."
        );

        // A rejected row still bars its donor, which is safe. It must not close another region's recipient.
        if (!WritesDonors)
        {
            await Staging.ExecuteAsync($"DELETE FROM staged WHERE {IsMisplaced}");
        }
    }

    private void RejectMissingCoordinate()
    {
        var lacksLatitude = Table.IsMissing(latitudeAt);
        var lacksBoth = lacksLatitude && Table.IsMissing(longitudeAt);
        var at = lacksLatitude ? latitudeAt : longitudeAt;
        var subject =
            lacksBoth ? "latitude and longitude are"
            : lacksLatitude ? "latitude is"
            : "longitude is";
        var cell = Table.Raw(at).IsEmpty ? "" : $": the cell says {RowProblem.Quote(Table.Raw(at))}";
        Table.Reject(at, $"The {subject} missing{cell}.{(lacksBoth ? $" {NoGeocoding}" : "")}");
    }

    private double? ReadLatitude(int at)
    {
        var degrees = Table.Latitude(at);
        if (degrees is null && !Table.IsMissing(at) && !Table.IsMisshapen)
        {
            suspects.ExplainBadLatitude(Table.Raw(at));
        }

        return degrees;
    }

    private string? ReadRegion(int at)
    {
        var region = Table.Id(at) ?? query.Region;
        RowRegion = region;
        Staging.Dates.NamedRegion = region;
        if (region is not null && !regions.Contains(region))
        {
            namesNewRegions = true;
            if (!query.CreateRegions)
            {
                Table.Reject(
                    at,
                    Staging.NoSuchRegion(region, " Create it with PUT /regions/{id}, or set createRegions=true.")
                );
            }
        }

        return region;
    }

    private async Task FindNewRegionsAsync()
    {
        newRegions = await Staging
            .Db.Database.SqlQuery<string>(
                $"""
                SELECT region_id FROM staged WHERE NOT rejected AND region_id IS NOT NULL
                EXCEPT SELECT id FROM regions ORDER BY 1 LIMIT {MaxNewRegions + 1}
                """
            )
            .ToListAsync(Staging.Cancellation);
        if (newRegions.Count > MaxNewRegions)
        {
            throw new BadInputException(
                $"The file names more than {MaxNewRegions} new regions, which is the limit. "
                    + "Is the right column read as the region?"
            );
        }

        foreach (var region in newRegions)
        {
            Staging.Findings.Warning(
                new(
                    null,
                    null,
                    $"The region {RowProblem.Quote(region)} is new, "
                        + $"and runs in UTC with default settings until PUT /regions/{{id}} sets its own."
                )
            );
        }
    }
}
