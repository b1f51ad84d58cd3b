using System.Text;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Features.Supply;

/// <summary>A region of its own, with one bank. O− and A+ each issue 10 units a day, and collect as many unasked.</summary>
internal sealed class NeededTown(ApiClient api)
{
    private int donors;

    public string Region { get; } = $"r{Guid.NewGuid():N}";

    public static async Task<NeededTown> Open(ApiClient api, string settings = "{}")
    {
        var town = new NeededTown(api);
        await api.Put($"/regions/{town.Region}", new { volume = "needed" }).Ok();
        await api.Put($"/regions/{town.Region}", settings).Ok();
        await town.AddRecipient("bank", km: 0);
        await town.Import("flows", SupplyTest.Daily(120, "bloodType,issued,collected", "O-,10,10", "A+,10,10"));
        return town;
    }

    public string Id(string name) => $"{Region}-{name}";

    public Task AddRecipient(string name, double km, string kind = null, string product = null) =>
        api.Put(
                $"/recipients/{Id(name)}",
                new
                {
                    latitude = Town.LatitudeAt(km),
                    longitude = Town.Longitude,
                    Region,
                    kind,
                    product,
                }
            )
            .Ok();

    /// <summary>Their turns are spread evenly over the cycle, and their ids end in their group.</summary>
    public Task AddDonors(int count, string group, double km = 1, int activeDays = 15) =>
        Import(
            "donors",
            string.Join(
                '\n',
                Enumerable
                    .Range(0, count)
                    .Select(at =>
                        FormattableString.Invariant(
                            $"{Id($"{donors++}{group}")},{Town.LatitudeAt(km)},{Town.Longitude},{group},{activeDays},{Town.Date(-(at % 14))}"
                        )
                    )
                    .Prepend("id,latitude,longitude,bloodType,activeDays30d,firstDay")
            )
        );

    public Task Stock(double oNegative, double aPositive = 200) =>
        Import("stock", FormattableString.Invariant($"bloodType,units\nO-,{oNegative}\nA+,{aPositive}"));

    public Task Import(string what, string file) =>
        api.Post($"/{what}/import?region={Region}", Encoding.UTF8.GetBytes(file)).Ok();

    public Task<Day> Match(string query = "") => api.MatchToday($"region={Region}&{query}");

    public static JsonNode NeedOf(Day day, string group) =>
        day.Run["need"].Items("groups").Find(one => one.Text("bloodType") == group && one.Text("product") == "whole");
}
