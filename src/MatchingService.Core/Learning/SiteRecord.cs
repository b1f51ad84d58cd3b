namespace MatchingService.Core.Learning;

/// <summary>What a site's notifications have shown, as <see cref="SiteResponse"/> finds it.</summary>
/// <param name="Actions">Its actions, with older ones counting for less.</param>
/// <param name="Expected">The actions that its region's usual site would have had from the same notifications.</param>
/// <param name="PriorActions">How many actions the prior counts as. It is large where sites have proved alike.</param>
internal readonly record struct SiteRecord(double Actions, double Expected, double PriorActions)
{
    /// <summary>The prior before any evidence, under which lifts have a standard deviation of a half.</summary>
    public const double UsualPriorActions = 4;

    /// <summary>The age of its oldest notifications that feedback could judge. It is 0 where it has none.</summary>
    public int TriedDays { get; init; }

    /// <summary>What the same fit found of distance. All of a region's sites share it.</summary>
    public IReadOnlyList<BandRecord>? Bands { get; init; }

    public static SiteRecord Untried => new(0, 0, UsualPriorActions);

    /// <summary>
    /// The posterior mean of its rate over the usual site's. It is 1 for a site that has not been tried.
    /// </summary>
    public double Lift => (PriorActions + Actions) / (PriorActions + Expected);
}

/// <summary>How donors at about one distance have acted.</summary>
/// <param name="Effect">Their rate for the same sites and days. Only ratios between bands mean anything.</param>
internal readonly record struct BandRecord(double DistanceKm, double Actions, double Effect);
