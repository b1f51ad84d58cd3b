using MatchingService.Benchmarks.Country;
using MatchingService.Core.Graphs;

namespace MatchingService.Benchmarks.Fairness;

/// <summary>The regions of <see cref="PeriodsBenchmark"/>. Each loads its banks, donors and settings, and gives its drives.</summary>
internal static class PeriodRegions
{
    /// <summary>Half of the donors are due on a date's runs, and about 30 invitations fill a slot.</summary>
    private const double DonorsForASlot = 60;

    public static IReadOnlyDictionary<string, Func<ApiClient, int, Task<PeriodDrive[]>>> ByName { get; } =
        new Dictionary<string, Func<ApiClient, int, Task<PeriodDrive[]>>>
        {
            ["india"] = (api, seed) => OfBanks(api, seed, state: null, donors: 200_000, drives: 20),
            ["kerala"] = (api, seed) => OfBanks(api, seed, RealSettings.Kerala, donors: 20_000, drives: 4),
            ["camp"] = Camp,
        };

    // Drives stand where people live. Half are weekly camps, and half have one date. Each needs from a third of the
    // donors in its reach to more than all, up to 60 slots.
    private static async Task<PeriodDrive[]> OfBanks(
        ApiClient api,
        int seed,
        RealSettings.State state,
        int donors,
        int drives
    )
    {
        await RealSettings.Load(api, donors, state, seed);
        await RealSettings.Apply(api, donors, seed);
        var towns = Array.FindAll(India.Towns(), town => state is null || town.State == state.Code);
        var random = new Random(1000 + seed);
        GeoPoint[] sample = [.. India.Donors(towns, 5_000, random)];
        PeriodDrive DriveAt(GeoPoint place, int number)
        {
            var inReach = donors * sample.Average(donor => donor.DistanceKm(place) <= PeriodDrive.RadiusKm ? 1 : 0);
            var slots = (int)Math.Clamp(inReach / DonorsForASlot * (0.3 + (0.9 * random.NextDouble())), 2, 60);
            return number % 2 == 0
                ? PeriodDrive.Weekly(number, place, slots, random.Next(7))
                : PeriodDrive.Once(number, place, slots, random.Next(PeriodDrive.Dates));
        }

        return [.. sample.Take(drives).Select(DriveAt)];
    }

    /// <summary>A weekly camp that needs nearly all of a town's donors, with 30 banks about 5 km around it. It has no daily limit.</summary>
    private static async Task<PeriodDrive[]> Camp(ApiClient api, int seed)
    {
        const int Donors = 2_000,
            Banks = 30;
        const double RingDegrees = 0.046;
        var town = new Town(new GeoPoint(10, 76.3), Population: 1, State: "");
        var banks = Enumerable
            .Range(0, Banks)
            .Select(at => Math.SinCos(Math.Tau * at / Banks))
            .Select(
                (way, at) =>
                    $"b{at},{town.Centre.Latitude + (RingDegrees * way.Sin):F5},{town.Centre.Longitude + (RingDegrees * way.Cos):F5}"
            );
        await api.Post("/recipients/import", banks.Prepend("id,latitude,longitude").ToFile()).Ok();
        await api.Post("/donors/import", India.DonorLines([town], Donors, "d", seed).ToFile()).Ok();
        await RealSettings.Apply(api, Donors, seed);
        await api.Put("/regions/default", new { dailyLimit = (int?)null }).Ok();
        return [PeriodDrive.Weekly(0, town.Centre, slots: 38, seed % 7)];
    }
}
