using System.Buffers;

namespace MatchingService.Core.Graphs;

/// <summary>
/// Finds the recipients within a radius of a point. Places are unit vectors in a grid of cubes, so the date line and
/// the poles are no special case. Safe to share between threads.
/// </summary>
internal sealed class RecipientIndex
{
    private readonly Dictionary<Cube, Entry[]> nearCube;
    private readonly double maxChordSquared;
    private readonly double cubeSide;
    private readonly double radiusKm;
    private readonly int recipientCount;

    /// <summary>For searches beyond <see cref="radiusKm"/>. It is built when one first needs it.</summary>
    private readonly Lazy<RecipientIndex> wider;

    public RecipientIndex(IReadOnlyList<GeoPoint> recipients, double radiusKm)
    {
        this.radiusKm = radiusKm;
        recipientCount = recipients.Count;
        wider = new(() => new RecipientIndex(recipients, 3 * Math.Max(radiusKm, 1)));
        var maxChord = 2 * Math.Sin(Math.Min(radiusKm / GeoPoint.EarthRadiusKm, Math.PI) / 2);
        maxChordSquared = maxChord * maxChord * (1 + 1e-12);
        cubeSide = Math.Max(maxChord, 1e-6) * (1 + 1e-9);

        // A recipient is listed in its own cube and the 26 around it, so a search reads one list.
        var lists = new Dictionary<Cube, List<Entry>>();
        for (var recipient = 0; recipient < recipients.Count; recipient++)
        {
            var entry = ToEntry(recipients[recipient], recipient);
            var (x, y, z) = CubeOf(entry);
            for (var offset = 0; offset < 27; offset++)
            {
                var cube = new Cube(x - 1 + (offset % 3), y - 1 + (offset / 3 % 3), z - 1 + (offset / 9));
                if (!lists.TryGetValue(cube, out var list))
                {
                    lists[cube] = list = [];
                }

                list.Add(entry);
            }
        }

        nearCube = lists.ToDictionary(pair => pair.Key, pair => pair.Value.ToArray());
    }

    /// <summary>
    /// Writes the recipients in range, in index order, with their distances. Both spans need room for every recipient.
    /// </summary>
    /// <returns>How many were written.</returns>
    public int FindNear(GeoPoint point, Span<int> recipients, Span<double> distancesKm)
    {
        var origin = ToEntry(point, -1);
        if (!nearCube.TryGetValue(CubeOf(origin), out var candidates))
        {
            return 0;
        }

        var found = 0;
        foreach (ref readonly var candidate in candidates.AsSpan())
        {
            var dx = candidate.X - origin.X;
            var dy = candidate.Y - origin.Y;
            var dz = candidate.Z - origin.Z;
            var chordSquared = (dx * dx) + (dy * dy) + (dz * dz);

            // Written first and kept by the count: whether a candidate is in range is too random to branch on.
            recipients[found] = candidate.Recipient;
            distancesKm[found] = chordSquared;
            found += chordSquared <= maxChordSquared ? 1 : 0;
        }

        foreach (ref var distance in distancesKm[..found])
        {
            distance = ArcKm(distance);
        }

        return found;
    }

    /// <summary>The same for a donor with a radius or places of their own. Each distance is the least.</summary>
    public int FindNear(ReadOnlySpan<GeoPoint> points, double withinKm, Span<int> recipients, Span<double> distancesKm)
    {
        if (withinKm > radiusKm)
        {
            return wider.Value.FindNear(points, withinKm, recipients, distancesKm);
        }

        var most = points.Length * recipientCount;
        var near = ArrayPool<int>.Shared.Rent(most);
        var nearKm = ArrayPool<double>.Shared.Rent(most);
        var count = 0;
        foreach (var point in points)
        {
            count += FindNear(point, near.AsSpan(count), nearKm.AsSpan(count));
        }

        if (points.Length > 1)
        {
            Array.Sort(near, nearKm, 0, count);
        }

        var found = 0;
        for (var at = 0; at < count; at++)
        {
            if (found > 0 && recipients[found - 1] == near[at])
            {
                distancesKm[found - 1] = Math.Min(distancesKm[found - 1], nearKm[at]);
            }
            else if (withinKm == radiusKm || nearKm[at] <= withinKm)
            {
                recipients[found] = near[at];
                distancesKm[found] = nearKm[at];
                found++;
            }
        }

        ArrayPool<int>.Shared.Return(near);
        ArrayPool<double>.Shared.Return(nearKm);
        return found;
    }

    // Up to 120 km, three terms of the arcsine's series are exact to double precision.
    private static double ArcKm(double chordSquared)
    {
        var sineSquared = chordSquared / 4;
        var sine = Math.Sqrt(sineSquared);
        var halfAngle =
            sineSquared < 1e-4
                ? sine * (1 + (sineSquared * ((1.0 / 6) + (sineSquared * (3.0 / 40)))))
                : Math.Asin(Math.Min(1, sine));
        return 2 * GeoPoint.EarthRadiusKm * halfAngle;
    }

    private static Entry ToEntry(GeoPoint point, int recipient)
    {
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(point.Latitude));
        var (sinLongitude, cosLongitude) = Math.SinCos(double.DegreesToRadians(point.Longitude));
        return new Entry(cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude, recipient);
    }

    private Cube CubeOf(Entry entry) =>
        new(
            (int)Math.Floor(entry.X / cubeSide),
            (int)Math.Floor(entry.Y / cubeSide),
            (int)Math.Floor(entry.Z / cubeSide)
        );

    private readonly record struct Cube(int X, int Y, int Z);

    private readonly record struct Entry(double X, double Y, double Z, int Recipient);
}
