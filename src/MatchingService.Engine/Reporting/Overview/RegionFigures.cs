namespace MatchingService.Engine.Reporting.Overview;

/// <summary>What the gauges say of one region.</summary>
/// <param name="Runs">Null before its first run.</param>
/// <param name="Fairness">Null until something is owed to a recipient in the current period.</param>
/// <param name="Appeals">Those that may still be open.</param>
/// <param name="Actions">Of the latest days that are past the attribution window.</param>
/// <param name="ActiveModel">
/// The part of <paramref name="Actions"/> that the region's model, or else the active one, scored.
/// </param>
internal sealed record RegionFigures(
    string Id,
    long Donors,
    long Recipients,
    long Unsent,
    long UnsentOfAppeals,
    FollowUpFigures FollowUps,
    RunFigures? Runs,
    FairnessFigures? Fairness,
    NeedFigures Need,
    AppealReport Appeals,
    ActionRate Actions,
    Calibration ActiveModel
)
{
    /// <summary>
    /// A region without donors or without recipients, as <c>default</c> often is, loses nothing by not running.
    /// </summary>
    public bool CanMatch => Donors > 0 && Recipients > 0;
}
