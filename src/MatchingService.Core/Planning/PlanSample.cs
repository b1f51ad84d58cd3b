namespace MatchingService.Core.Planning;

/// <summary>How many of a region's donors a plan of <c>priced</c> looks at.</summary>
internal static class PlanSample
{
    public const int UsualSize = 20_000;

    /// <summary>The share that is taken of those who come due within some days. At 1 or more, all are taken.</summary>
    /// <remarks>A flexible donor costs far more to plan, so half as many are taken.</remarks>
    public static double Rate(Timing timing, int k, int donors, int days, int size = UsualSize) =>
        (timing == Timing.Fixed ? size : size / 2) / (donors * UpcomingShare(timing, k, days));

    /// <summary>The share who come due within some days. It falls late in a period, so the rate rises.</summary>
    public static double UpcomingShare(Timing timing, int k, int days) =>
        timing == Timing.Fixed ? Math.Min(1, (double)days / k) : 1;
}
