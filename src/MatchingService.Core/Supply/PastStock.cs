namespace MatchingService.Core.Supply;

/// <summary>Only the latest report is kept, so earlier stock is worked back from today by the flows.</summary>
internal static class PastStock
{
    /// <param name="units">On hand this morning.</param>
    /// <param name="issued">Up to yesterday, with NaN for a missing day. So are the other two.</param>
    /// <param name="dailyIssues">Those of a usual day.</param>
    /// <returns>The units at the start of yesterday, and of each day before it for as long as they can be told.</returns>
    public static IEnumerable<double> Of(
        double units,
        double[] issued,
        double[] collected,
        double[] expired,
        double dailyIssues
    )
    {
        static double Before(double[] days, int back) => back <= days.Length ? days[^back] : double.NaN;
        for (var back = 1; ; back++)
        {
            units +=
                Before(issued, back) - Before(collected, back) + (Before(expired, back) is > 0 and var lost ? lost : 0);

            // A day is missing, or units have left that no flow shows.
            if (!(units > -Math.Max(1, dailyIssues / 4)))
            {
                yield break;
            }

            yield return units;
        }
    }
}
