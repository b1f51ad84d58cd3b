using System.Text;
using Microsoft.VisualBasic.FileIO;

namespace MatchingService.Benchmarks.Country;

/// <summary>
/// What a blood service really sets: notice, a week of dates, opening days, slots, stock and a daily limit. The banks'
/// places are real. Their opening days and slots are synthetic.
/// </summary>
/// <example>
/// <code>
/// await RealSettings.Load(api, donors: 20_000, RealSettings.Kerala);
/// await RealSettings.Apply(api, donors: 20_000);
/// </code>
/// </example>
internal static class RealSettings
{
    public static readonly State Kerala = new("Kerala", "13");

    /// <summary>The daily limit takes about five in six of those who are due and have a bank in reach.</summary>
    private const int DonorsForEachNotification = 20;

    private static readonly string[] OpeningDays = ["Mon-Sat", "Mon-Sat", "Mon-Fri", "daily"];

    /// <summary>Imports the banks of India or of one state, and donors around its towns. It sets nothing.</summary>
    public static async Task Load(ApiClient api, int donors, State state = null, int seed = 1)
    {
        var towns = Array.FindAll(India.Towns(), town => state is null || town.State == state.Code);
        await api.Post($"/recipients/import{India.BankQuery}", state is null ? India.Banks() : BanksOf(state)).Ok();
        await api.Post("/donors/import", India.DonorLines(towns, donors, "d", seed).ToFile()).Ok();
    }

    /// <summary>Gives the settings to the default region, and to every recipient that it has so far.</summary>
    public static async Task Apply(ApiClient api, int donors, int seed = 1)
    {
        var dailyLimit = donors / DonorsForEachNotification;
        await api.Put(
                "/regions/default",
                new
                {
                    noticeDays = 2,
                    visitDays = 7,
                    dailyLimit,
                }
            )
            .Ok();
        var random = new Random(seed);
        var banks = (await api.List("/recipients?limit=10000")).Select(bank =>
            $"{bank.Text("id")},{random.Next(1, 6)},{OpeningDays[random.Next(OpeningDays.Length)]}"
        );
        await api.Post("/recipients/import", banks.Prepend("id,slots,openWeekdays").ToFile()).Ok();
        await ReportStock(api);
    }

    /// <summary>Call it each day, as a blood service would.</summary>
    public static async Task ReportStock(ApiClient api)
    {
        object[] levels =
        [
            new { bloodType = "O-", days = 2 },
            new { bloodType = "O+", days = 4 },
            new { bloodType = "A+", days = 9 },
        ];
        await api.Put("/regions/default/stock", levels).Ok();
    }

    private static byte[] BanksOf(State state)
    {
        using var parser = new TextFieldParser(new MemoryStream(India.Banks()), Encoding.UTF8) { Delimiters = [","] };
        List<string> lines = ["Sr No,Blood Bank Name,Latitude,Longitude"];
        while (parser.ReadFields() is { } cells)
        {
            if (cells[2] == state.Name)
            {
                lines.Add($"{cells[0]},Bank {cells[0]},{cells[^2]},{cells[^1]}");
            }
        }

        return lines.ToFile();
    }

    /// <param name="Name">As the directory of banks has it.</param>
    /// <param name="Code">As <see cref="Town.State"/> has it.</param>
    internal sealed record State(string Name, string Code);
}
