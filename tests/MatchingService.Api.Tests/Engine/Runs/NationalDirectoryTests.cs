using System.Text;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Runs;

[StartsEarly]
public class NationalDirectoryTests
{
    private const int Donors = 20_000,
        Days = 16,
        K = 7;

    [Fact]
    public async Task Around_Indias_blood_banks_every_donor_in_range_is_notified_exactly_every_K_days()
    {
        var directory = await File.ReadAllBytesAsync(SharedFiles.Require("data/india-blood-banks.csv"));
        await using var service = await TestService.Sandbox();
        await service
            .Api.Put(
                "/regions/default",
                new
                {
                    timeZone = "Asia/Kolkata",
                    k = K,
                    periodDays = 2 * K,
                }
            )
            .Ok();
        await service.Api.Post("/recipients/import?map=id:Sr No,name:Blood Bank Name&onError=skip", directory).Ok();
        var listed = await service.Api.List("/recipients");
        var banks = listed
            .Where(bank => !(bool)bank["closed"])
            .Select(bank => (Latitude: bank.Number("latitude"), Longitude: bank.Number("longitude")))
            .ToArray();
        var random = new Random(1);
        double Near(double degrees) => degrees + (0.3 * (random.NextDouble() - 0.5));
        var donors = random
            .GetItems(banks, Donors)
            .Select((bank, at) => (Id: $"d{at}", Latitude: Near(bank.Latitude), Longitude: Near(bank.Longitude)))
            .ToList();
        var file =
            "id,latitude,longitude\n"
            + string.Join('\n', donors.Select(donor => $"{donor.Id},{donor.Latitude},{donor.Longitude}"));
        await service.Api.Post("/donors/import", Encoding.UTF8.GetBytes(file)).Ok();

        var notified = new List<(string Donor, int Day)>();
        for (var day = 0; day < Days; day++)
        {
            var played = await service.Play(day);
            Assert.NotEqual("fallback", played.Run["plan"].Text("status"));
            notified.AddRange(played.DonorIds.Select(donor => (donor, day)));
        }

        Assert.Equal(2_741, listed.Count);
        var inRange = donors
            .Where(donor =>
                banks.Any(bank =>
                    Math.Abs(bank.Latitude - donor.Latitude) < 0.14
                    && new Core.Graphs.GeoPoint(bank.Latitude, bank.Longitude).DistanceKm(
                        new(donor.Latitude, donor.Longitude)
                    ) <= 15
                )
            )
            .Select(donor => donor.Id)
            .ToList();
        var byDonor = notified.ToLookup(entry => entry.Donor, entry => entry.Day);
        Assert.InRange(inRange.Count, Donors / 2, Donors - 1);
        Assert.Equal(inRange.Order(), byDonor.Select(days => days.Key).Order());
        Assert.All(byDonor, days =>
            Assert.Equal(Enumerable.Range(0, Days).Where(day => day % K == days.First() % K), days)
        );
    }
}
