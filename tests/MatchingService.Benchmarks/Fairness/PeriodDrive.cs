using MatchingService.Benchmarks.Country;
using MatchingService.Benchmarks.Scale;
using MatchingService.Core.Graphs;

namespace MatchingService.Benchmarks.Fairness;

/// <summary>A synthetic event with slots.</summary>
/// <param name="Days">Its dates, counted from the period's first day.</param>
internal sealed record PeriodDrive(string Id, GeoPoint Place, int Slots, int[] Days)
{
    /// <summary>Under <see cref="RealSettings"/>, a date's runs are from this many days before it to that many.</summary>
    public const int FirstRun = 8,
        LastRun = 2;

    /// <summary>A region's default.</summary>
    public const double RadiusKm = 15;

    /// <summary>How many dates have all of their runs in the period.</summary>
    public const int Dates = PeriodsBenchmark.Days + LastRun - FirstRun;

    public static PeriodDrive Once(int number, GeoPoint place, int slots, int date) =>
        new($"drive{number}", place, slots, [FirstRun + date]);

    /// <summary>It goes on after the period, whose last runs invite to those dates too.</summary>
    public static PeriodDrive Weekly(int number, GeoPoint place, int slots, int firstDate) =>
        new(
            $"drive{number}",
            place,
            slots,
            [.. Enumerable.Range(0, 6).Select(week => FirstRun + firstDate + (7 * week))]
        );

    public static async Task Import(ApiClient api, PeriodDrive[] drives)
    {
        var places = drives.Select(drive => $"{drive.Id},{drive.Place.Latitude:F5},{drive.Place.Longitude:F5},event");
        await api.Post("/recipients/import", places.Prepend("id,latitude,longitude,kind").ToFile()).Ok();
        var dates = drives.SelectMany(drive =>
            drive.Days.Select(day => $"{drive.Id},{ReferenceLoad.Start.AddDays(day):O},true,{drive.Slots}")
        );
        await api.Post("/availability/import", dates.Prepend("recipientId,date,available,slots").ToFile()).Ok();
    }
}
