using System.Globalization;
using System.Text.RegularExpressions;
using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>A donor's own gap, distance, other places, weekdays and consent to urgent appeals, and whether they get only appeals.</summary>
internal sealed partial class WishCells
{
    private const double KmPerMile = 1.609344;

    private static readonly Column Gap = new(
        "k",
        "gap days",
        "own gap",
        "notification gap days",
        "days between notifications",
        "min days between notifications"
    );
    private static readonly Column Radius = new(
        "radiusKm",
        "radius",
        "max distance",
        "max distance km",
        "travel radius",
        "travel radius km",
        "max travel distance",
        "max travel km",
        "radius miles",
        "max distance miles"
    );
    private static readonly Column Places = new("otherPlaces", "other locations");
    private static readonly Column Days = new(
        "visitWeekdays",
        "visit days",
        "available days",
        "days available",
        "available weekdays",
        "weekdays"
    );
    private static readonly Column Urgent = new(
        "urgentAppeals",
        "urgent appeal",
        "urgent appeals consent",
        "emergency appeals"
    );

    private static readonly Column AppealsOnly = new("appealsOnly", "appeal only", "only appeals");

    /// <summary>Each place may also have two columns of its own.</summary>
    private static readonly PlaceColumns[] Pairs =
    [
        new(
            new("otherLatitude", "other lat", "other places 0 latitude", "work latitude", "work lat"),
            new(
                "otherLongitude",
                "other lon",
                "other lng",
                "other places 0 longitude",
                "work longitude",
                "work lon",
                "work lng"
            )
        ),
        new(
            new("otherLatitude2", "other lat 2", "other places 1 latitude"),
            new("otherLongitude2", "other lon 2", "other lng 2", "other places 1 longitude")
        ),
    ];

    private readonly Table table;
    private readonly double radiusUnitKm;
    private readonly int placesAt;
    private readonly List<PlacesOfPair> pairs = [];

    private WishCells(Table table)
    {
        this.table = table;
        radiusUnitKm = table.Header.Find(Radius) is >= 0 and var at ? UnitKmOf(table.Header.Names[at]) : 1;
        placesAt = table.Header.Find(Places);
        foreach (
            var pair in Pairs.Where(pair =>
                table.Header.Find(pair.Latitude) >= 0 || table.Header.Find(pair.Longitude) >= 0
            )
        )
        {
            pairs.Add(new(table.Header.Require(pair.Latitude), table.Header.Require(pair.Longitude)));
        }
    }

    public static Column[] Columns =>
        [
            Gap,
            Radius,
            Places,
            Days,
            Urgent,
            AppealsOnly,
            .. Pairs.SelectMany(pair => new[] { pair.Latitude, pair.Longitude }),
        ];

    public static MergedColumn[] Merged =>
        [
            MergedColumn.Kept("k"),
            MergedColumn.Kept("radius_km"),
            MergedColumn.Kept("urgent_appeals", "false"),
            MergedColumn.Kept("appeals_only", "false"),
            KeptList("other_places", "float8[]"),
            KeptList("visit_weekdays", "smallint[]"),
        ];

    public static void AddTo(Staging staging)
    {
        var cells = new WishCells(staging.Table);
        staging.Add(new StagedColumn("k", "integer"), Gap, cells.ReadGap);
        staging.Add(StagedColumn.Number("radius_km"), Radius, cells.ReadRadius);
        staging.Add(StagedColumn.Boolean("urgent_appeals"), Urgent, staging.Table.Boolean);
        staging.Add(StagedColumn.Boolean("appeals_only"), AppealsOnly, staging.Table.Boolean);
        staging.Add(StagedColumn.Text("other_places"), cells.ReadPlaces, cells.placesAt >= 0 || cells.pairs.Count > 0);
        staging.Add(StagedColumn.Text("visit_weekdays"), Days, cells.ReadWeekdays);
    }

    // Lists are staged as text, since the rows of one donor are joined by aggregates that cannot take arrays.
    private static MergedColumn KeptList(string name, string type) =>
        new(
            name,
            WhenStored: $"nullif(coalesce(s.{name}::{type}, t.{name}), '{{}}')",
            WhenNew: $"nullif(s.{name}::{type}, '{{}}')"
        );

    private static double UnitKmOf(string header) =>
        Miles().IsMatch(header) ? KmPerMile
        : Metres().IsMatch(header) ? 0.001
        : 1;

    [GeneratedRegex(@"miles|[\W_]mi\b", RegexOptions.IgnoreCase)]
    private static partial Regex Miles();

    [GeneratedRegex(@"[\W_](m|metres|meters)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Metres();

    private static string ToList(IEnumerable<double> values) =>
        $"{{{string.Join(',', values.Select(value => value.ToString(CultureInfo.InvariantCulture)))}}}";

    private int? ReadGap(int at)
    {
        if (table.Header.Names[at] is "K" or "k" && IsAntigenResult(table.Raw(at)))
        {
            table.WarnOnce(
                at,
                "Values such as + and neg look like the Kell antigen, and are not read as a gap in days."
            );
            return null;
        }

        var days = table.Number(at, 1, Region.MaxK);
        return days % 1 > 0
            ? table.Refuse<int?>(at, $"{RowProblem.Quote(table.Raw(at))} is not a whole number of days.")
            : (int?)days;
    }

    private static bool IsAntigenResult(ReadOnlySpan<char> text) =>
        text.ContainsAnyExceptInRange('0', '9')
        && !Words.IsMissingValue(text)
        && (
            AntigenText.ResultOf(text.ToString(), orYesNo: false) is not null
            || AntigenText.ResultsIn(text.ToString()).Any()
        );

    private double? ReadRadius(int at) =>
        radiusUnitKm * table.Number(at, Region.MinRadiusKm / radiusUnitKm, Region.MaxRadiusKm / radiusUnitKm);

    private string? ReadWeekdays(int at) =>
        table.Weekdays(at) switch
        {
            null => null,
            [] => table.Refuse<string>(at, "The cell names no day. Pause or opt out a donor who cannot come at all."),
            var days => ToList(days.Select(day => (double)day)),
        };

    private string? ReadPlaces()
    {
        var listed = table.Places(placesAt);
        List<GeoPoint> places = [.. listed ?? []];
        foreach (var (latitudeAt, longitudeAt) in pairs)
        {
            var (latitude, longitude) = (table.Latitude(latitudeAt), table.Longitude(longitudeAt));
            if (table.IsMissing(latitudeAt) != table.IsMissing(longitudeAt))
            {
                table.Reject(latitudeAt, "A place needs both a latitude and a longitude.");
            }
            else if (latitude is not null && longitude is not null && (latitude != 0 || longitude != 0))
            {
                places.Add(new GeoPoint(latitude.Value, longitude.Value));
            }
        }

        return places.Count > Donor.MaxOtherPlaces
                ? table.Refuse<string>(placesAt, $"A donor can have at most {Donor.MaxOtherPlaces} other places.")
            : places.Count == 0 && listed is null ? null
            : ToList(places.SelectMany(place => new[] { place.Latitude, place.Longitude }));
    }

    private sealed record PlaceColumns(Column Latitude, Column Longitude);

    private sealed record PlacesOfPair(int LatitudeAt, int LongitudeAt);
}
