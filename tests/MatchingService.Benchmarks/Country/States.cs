using System.Collections.Concurrent;
using MatchingService.Core.Graphs;

namespace MatchingService.Benchmarks.Country;

/// <summary>Loads India with a region for each state. A bank belongs to the state of its nearest town.</summary>
internal static class States
{
    private const int MostDonorsInAFile = 2_000_000;

    /// <returns>The regions, the most populous first.</returns>
    public static async Task<string[]> Load(ApiClient api, int donors)
    {
        var towns = India.Towns();
        await api.Post($"/recipients/import{India.BankQuery}", India.Banks()).Ok();
        var banks = (await api.List("/recipients?limit=10000")).Select(bank =>
        {
            var place = new GeoPoint(bank.Number("latitude"), bank.Number("longitude"));
            return $"{bank.Text("id")},{RegionOf(towns.MinBy(town => town.Centre.DistanceKm(place)))}";
        });
        await api.Post("/recipients/import?createRegions=true&move=true", banks.Prepend("id,region").ToFile()).Ok();

        var states = towns.GroupBy(RegionOf).OrderByDescending(state => state.Sum(town => town.Population)).ToList();
        var files = new ConcurrentQueue<DonorFile>(Files(states, donors));

        // The service reads one file while it stores another.
        await Task.WhenAll(Task.Run(() => Send(api, files)), Task.Run(() => Send(api, files)));
        return [.. states.Select(state => state.Key)];
    }

    private static string RegionOf(Town town) => $"state{town.State}";

    // Rounding the running total makes the files add up to the number asked for.
    private static IEnumerable<DonorFile> Files(List<IGrouping<string, Town>> states, int donors)
    {
        var perPerson = donors / states.Sum(state => state.Sum(town => town.Population));
        var people = 0.0;
        var listed = 0;
        var number = 0;
        foreach (var state in states)
        {
            people += state.Sum(town => town.Population);
            while (Math.Min(MostDonorsInAFile, (int)Math.Round(people * perPerson) - listed) is > 0 and var count)
            {
                yield return new DonorFile(number++, state.Key, [.. state], count);
                listed += count;
            }
        }
    }

    private static async Task Send(ApiClient api, ConcurrentQueue<DonorFile> files)
    {
        while (files.TryDequeue(out var file))
        {
            var list = India.DonorLines(file.Towns, file.Donors, $"d{file.Number:00}", seed: 2 * file.Number).ToFile();
            await api.Post($"/donors/import?region={file.Region}&createRegions=true", list).Ok();
            Console.Error.WriteLine(
                $"{DateTime.Now:T} {file.Region}: {file.Donors:N0} donors, {files.Count} files left"
            );
        }
    }

    private sealed record DonorFile(int Number, string Region, Town[] Towns, int Donors);
}
