namespace MatchingService.Core.Learning;

/// <summary>What <see cref="SiteResponse"/> finds of a region as a whole.</summary>
/// <param name="Actions">How many it rests on, with older ones counting for less.</param>
/// <param name="MeanKm">Of the notifications; before there are any, of the usual sites.</param>
/// <param name="Notifications">By <see cref="Familiarity"/>.</param>
internal sealed record RegionEffects(
    DistanceEffect Distance,
    Loyalty Loyalty,
    double Actions,
    double MeanKm,
    double[] Notifications
);

/// <param name="Records">One for each site.</param>
internal sealed record ResponseFit(SiteRecord[] Records, RegionEffects Effects);
