namespace MatchingService.Core.Learning;

/// <summary>A site's notifications of one age, to donors at about one distance, and the actions so far.</summary>
/// <param name="AgeDays">Days since the notifications, as <see cref="AgeGroupOf"/> rounds them.</param>
/// <param name="Band">See <see cref="BandOf"/>.</param>
internal readonly record struct SiteCount(int Site, int AgeDays, int Band, double Notifications, double Actions)
{
    public Familiarity Familiarity { get; init; }

    /// <summary>Older notifications are forgotten.</summary>
    public const int WindowDays = 112;

    // SQL's distance_band holds the same edges, and stored tallies depend on them.
    private static readonly double[] BandEdgesKm = [1.5, 3, 5, 7, 10, 14, 20, 30, 50];

    public static int Bands => BandEdgesKm.Length + 1;

    public static int BandOf(double distanceKm) => BandEdgesKm.Count(edge => edge <= distanceKm);

    /// <summary>The last band has no end, and is taken to be as wide as the one before it.</summary>
    public static double MiddleOf(int band) =>
        band == BandEdgesKm.Length
            ? BandEdgesKm[^1] + ((BandEdgesKm[^1] - BandEdgesKm[^2]) / 2)
            : ((band == 0 ? 0 : BandEdgesKm[band - 1]) + BandEdgesKm[band]) / 2;

    /// <summary>Single days while actions still arrive fast, and then whole weeks.</summary>
    public static int AgeGroupOf(int ageDays) => ageDays < 7 ? ageDays : ageDays / 7 * 7;
}
