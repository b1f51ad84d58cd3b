namespace MatchingService.Testing;

/// <summary>Puts donors and recipients along one meridian, so that a test can place them by kilometres.</summary>
internal static class Town
{
    public const double Longitude = 73.85;

    public static double LatitudeAt(double km) => 18.5 + (km / 111.195);

    public static Task AddRecipient(
        this ApiClient api,
        string id,
        double km = 0,
        string region = null,
        string kind = null,
        string[] bloodTypes = null,
        double? priority = null
    ) =>
        api.Put(
                $"/recipients/{id}",
                new
                {
                    latitude = LatitudeAt(km),
                    longitude = Longitude,
                    region,
                    kind,
                    bloodTypes,
                    priority,
                }
            )
            .Ok();

    /// <param name="firstDay">Days after <see cref="TestService.Start"/>; null leaves the place in the cycle to the hash.</param>
    public static Task AddDonor(
        this ApiClient api,
        string id,
        double km = 0,
        int? firstDay = 0,
        string region = null,
        string bloodType = null
    ) =>
        api.Put(
                $"/donors/{id}",
                new
                {
                    latitude = LatitudeAt(km),
                    longitude = Longitude,
                    region,
                    bloodType,
                    firstDay = firstDay is { } day ? Date(day) : null,
                }
            )
            .Ok();

    public static async Task AddDonors(
        this ApiClient api,
        int count,
        string prefix = "d",
        int? firstDay = 0,
        string region = null
    )
    {
        for (var index = 0; index < count; index++)
        {
            await api.AddDonor($"{prefix}{index:000}", km: index % 10, firstDay, region);
        }
    }

    public static string Date(int day) => $"{TestService.Start.AddDays(day):O}";
}
