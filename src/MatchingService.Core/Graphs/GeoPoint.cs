namespace MatchingService.Core.Graphs;

/// <summary>A place on Earth, in degrees.</summary>
internal readonly record struct GeoPoint(double Latitude, double Longitude)
{
    public const double EarthRadiusKm = 6371.0088;

    /// <summary>The south-west corner of its cell of 0.1° by 0.1°, in tenths of a degree.</summary>
    public (int South, int West) CellCorner() => ((int)Math.Floor(Latitude * 10), (int)Math.Floor(Longitude * 10));

    /// <summary>The haversine distance.</summary>
    public double DistanceKm(GeoPoint other)
    {
        var north = Math.Sin(double.DegreesToRadians(other.Latitude - Latitude) / 2);
        var east = Math.Sin(double.DegreesToRadians(other.Longitude - Longitude) / 2);
        var narrowing = Math.Cos(double.DegreesToRadians(Latitude)) * Math.Cos(double.DegreesToRadians(other.Latitude));
        return 2 * EarthRadiusKm * Math.Asin(Math.Min(1, Math.Sqrt((north * north) + (narrowing * east * east))));
    }
}
