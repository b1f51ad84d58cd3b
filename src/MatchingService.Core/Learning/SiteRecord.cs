namespace MatchingService.Core.Learning;

/// <summary>What a site's notifications have shown, as <see cref="SiteResponse"/> finds it.</summary>
/// <param name="Actions">Its actions, with older ones counting for less.</param>
/// <param name="Expected">The actions that its region's average site would have had from the same notifications.</param>
/// <param name="PriorActions">How many actions the prior counts as. It is large where sites have proved alike.</param>
internal readonly record struct SiteRecord(double Actions, double Expected, double PriorActions)
{
    /// <summary>The prior before any evidence, under which lifts have a standard deviation of a half.</summary>
    public const double UsualPriorActions = 4;

    /// <summary>The age of its oldest notifications that feedback could judge. It is 0 where it has none.</summary>
    public int TriedDays { get; init; }

    /// <summary>The lift that its draw in the donation history suggests; null where the history does not know it.</summary>
    public double? PriorLift { get; init; }

    public static SiteRecord Untried => new(0, 0, UsualPriorActions);

    /// <summary>The posterior mean of its rate over the average site's. It is 1 for a site of which nothing is known.</summary>
    public double Lift => LiftGiven(1);

    /// <param name="factor">What else is known of the site beforehand.</param>
    public double LiftGiven(double factor) =>
        (PriorActions + Actions) / ((PriorActions / (factor * (PriorLift ?? 1))) + Expected);
}
