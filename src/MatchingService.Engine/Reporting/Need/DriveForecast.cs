namespace MatchingService.Engine.Reporting.Need;

/// <summary>How full the daily runs can get a date, were it open with these slots. It goes by today's donors.</summary>
/// <param name="DonorsInRange">Whether or not they can be asked. In a large region it is estimated from a sample.</param>
/// <param name="Settings">
/// Under the region's own <c>visitDays</c>, and then under each greater one of 7, 14 and 28 that gives the date more runs.
/// </param>
internal sealed record DriveForecast(int DonorsInRange, IReadOnlyList<DriveFill> Settings);

/// <summary>The slots that a date ends with filled, under one value of <c>visitDays</c>.</summary>
/// <param name="Runs">The runs to come that can invite to it.</param>
/// <param name="AtMost">If every donor whom those runs can ask is invited to this recipient.</param>
/// <param name="AtRandom">If each is invited to any of the open recipients in their range.</param>
/// <param name="Fills">Whether <c>atMost</c> reaches 90% of the slots.</param>
internal sealed record DriveFill(int VisitDays, int Runs, double AtMost, double AtRandom, bool Fills);
