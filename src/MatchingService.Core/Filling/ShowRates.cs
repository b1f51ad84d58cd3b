namespace MatchingService.Core.Filling;

/// <summary>The share of a region's bookings whose donor comes, as their outcomes show it.</summary>
internal static class ShowRates
{
    public const int WindowDays = 90;
    public const double Least = 0.001;

    /// <summary>It starts as if this many donors had all come.</summary>
    private const double PriorKept = 4;

    /// <param name="unsettled">
    /// Past bookings with no outcome. Where only those who stay away are reported, these are the ones who came.
    /// </param>
    /// <returns>Three decimals, so that it reads and compares as a setting does.</returns>
    public static double Learnt(long kept, long noShows, long unsettled)
    {
        var came = PriorKept + (kept > 0 ? kept : unsettled);
        return Math.Max(Least, Math.Round(came / (came + noShows), 3));
    }
}
