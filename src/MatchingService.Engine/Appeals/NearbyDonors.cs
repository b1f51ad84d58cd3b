using MatchingService.Core.Graphs;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Engine.Appeals;

/// <summary>
/// Streams the donors around a place. The queries only pass over donors who cannot be meant, and
/// <see cref="AppealBlock"/> judges the rest. They scan the region, so imports and runs pay for no index on place.
/// </summary>
internal static class NearbyDonors
{
    // The box spares most donors the trigonometry. Its longitudes may run across the date line.
    private const string IsNear = """
        region_id = $1 AND CASE
            WHEN radius_km IS NULL AND other_places IS NULL THEN
                abs(latitude - $2) <= $5 AND abs(longitude - $3) NOT BETWEEN $6 AND 360 - $6
                AND distance_km(latitude, longitude, $2, $3) <= $4 + 0.001
            ELSE least(
                distance_km(latitude, longitude, $2, $3),
                distance_km(other_places[1], other_places[2], $2, $3),
                distance_km(other_places[3], other_places[4], $2, $3)) <= coalesce(radius_km, $4) + 0.001 END
        """;

    /// <summary>All who are within the appeal's radius, or their own.</summary>
    public static IAsyncEnumerable<DonorRow[]> InRangeAsync(
        MatchingDb db,
        AppealDay appeal,
        CancellationToken cancellation
    ) =>
        DonorReader.ReadAsync(
            db,
            $"SELECT {DonorColumns.List}, 1::float8 FROM donors WHERE {IsNear}",
            Circle(appeal, appeal.RadiusKm),
            cancellation
        );

    /// <summary>Those whom a wider radius may add. Other groups and the recently notified are not read.</summary>
    /// <remarks>OFFSET 0 tests the group first, which spares unpacking the rest of the other groups' rows.</remarks>
    public static IAsyncEnumerable<DonorRow[]> WithinAsync(
        MatchingDb db,
        AppealDay appeal,
        double radiusKm,
        CancellationToken cancellation
    )
    {
        var day = appeal.Day;
        return DonorReader.ReadAsync(
            db,
            $"""
            SELECT {DonorColumns.List}, 1::float8
            FROM (SELECT * FROM donors WHERE region_id = $1 AND coalesce(($7 >> blood_type) & 1 = 1, $8) OFFSET 0) AS donors
            WHERE radius_km IS NULL AND (last_notified_on > $9 AND NOT urgent_appeals) IS NOT TRUE AND {IsNear}
            """,
            [
                .. Circle(appeal, radiusKm),
                appeal.AcceptedDonors,
                appeal.AcceptsUnknownGroup,
                day.Date.AddDays(-day.Region.K),
            ],
            cancellation
        );
    }

    private static object[] Circle(AppealDay appeal, double radiusKm)
    {
        var (latitude, longitude) = appeal.Place;
        var angle = (radiusKm + 0.001) / GeoPoint.EarthRadiusKm;
        var northward = double.RadiansToDegrees(angle);

        // A circle that holds a pole has every longitude.
        var eastward =
            Math.Abs(latitude) + northward >= 90
                ? 360
                : double.RadiansToDegrees(Math.Asin(Math.Sin(angle) / Math.Cos(double.DegreesToRadians(latitude))));
        return [appeal.Day.Region.Id, latitude, longitude, radiusKm, northward, eastward];
    }
}
