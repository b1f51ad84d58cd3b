namespace MatchingService.Engine.Reporting;

/// <summary>Where a region's due donors have no recipient in range, and so where a drive is needed.</summary>
/// <param name="From">The first run counted. Null before any.</param>
/// <param name="To">The last run counted.</param>
/// <param name="Due">The donors who came due in those runs. Each counts once.</param>
/// <param name="Unreached">Those of them with no recipient within the region's radius.</param>
/// <param name="Share">Unreached over due; null with nobody due.</param>
/// <param name="Elsewhere">The unreached donors who are too scattered to be shown by place.</param>
/// <param name="Places">Most donors first. Each has at least ten, and no donor is in two.</param>
internal sealed record ReachReport(
    string Region,
    DateOnly? From,
    DateOnly? To,
    long Due,
    long Unreached,
    double? Share,
    long Elsewhere,
    IReadOnlyList<UnreachedPlace> Places
);

/// <summary>A square of the map, and its due donors who have no recipient in range.</summary>
/// <param name="Latitude">Of the square's centre.</param>
/// <param name="Longitude">Of the square's centre.</param>
/// <param name="Degrees">Its side: 0.1, or 1 for what is left of the smaller squares that had too few to show.</param>
internal sealed record UnreachedPlace(double Latitude, double Longitude, double Degrees, long Donors);
