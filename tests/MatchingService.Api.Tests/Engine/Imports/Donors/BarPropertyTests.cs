using System.Globalization;
using System.Text;

namespace MatchingService.Api.Tests.Engine.Imports.Donors;

/// <summary>
/// Bars donors and respells their ids at random, and looks for them among what the pipeline is handed.
/// </summary>
public class BarPropertyTests
{
    private const int People = 780;

    // Each is a header, a cell that bars, and one that does not.
    private static readonly BarForm[] Forms =
    [
        new("Opt In", "N", "Y"),
        new("Do Not Contact", "x", ""),
        new("Status", "withdrawn", "active"),
        new("Status", "Blocklisted", "regular"),
        new("Permanently Deferred", "TRUE", "FALSE"),
        new("Eligible", "no", "yes"),
        new("Deferred Till", "31/12/99", ""),
        new("Deferred Till", "31-Dec-50", "31-Dec-20"),
        new("Deferred Till", "9999-12-31", "N/A"),
        new("Deferred Till", "see notes", "-"),
        new("Paused Until", "2026-03-02", "2026-03-01"),
        new("Paused Until", "forever", ""),
        new("Next Eligible Date", "3 March 2026", "2 March 2026"),
    ];

    private static readonly Func<int, string>[] IdKinds =
    [
        n => $"{n}",
        n => $"00{n}",
        n => $"+44{n}",
        n => $"ab-{n}",
        n => $"D-{n}",
        n => $"Zoë{n}",
        n => $"Донор{n}",
    ];

    private static readonly Func<string, string>[] Respellings =
    [
        id => id,
        id => id.ToUpperInvariant(),
        id => id.ToLowerInvariant(),
        id => id.Replace("ë", "e\u0308"),
        id => $"'{id}",
        id => AsNumber(id, "0"),
        id => AsNumber(id, "0.0"),
        id => AsNumber(id, "#,#"),
        id => AsNumber(id, "0000000000"),
    ];

    [Theory]
    [InlineData(1, "")]
    [InlineData(2, "&ids=exact")]
    public async Task No_barred_donor_is_in_a_list_or_a_claim_unless_ids_are_taken_as_exact(int seed, string ids)
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        var random = new Random(seed);
        var stored = Enumerable.Range(0, People).Select(n => IdKinds[n % IdKinds.Length](10_000 + n)).ToArray();
        var personOf = Enumerable.Range(0, People).ToDictionary(person => stored[person]);
        var barred = new HashSet<int>();
        await api.AddRecipient("bank");
        await Load("", stored.Select(id => Row(id, "")));

        // A third are barred, some by a row that is rejected, and some of them are then erased.
        var order = Enumerable.Range(0, People).ToArray();
        random.Shuffle(order);
        foreach (var group in order.Chunk(People / Forms.Length).Zip(Forms))
        {
            var toBar = group.First[..(group.First.Length / 3)];
            barred.UnionWith(toBar);
            var barring = toBar.Select(person => Row(Respell(person), group.Second.Bars, random.Next(3) == 0));
            var clearing = group.First.Except(toBar).Select(person => Row(stored[person], group.Second.Clears));
            await Load(group.Second.Header, barring.Concat(clearing));
            await api.Delete($"/donors/{Uri.EscapeDataString(stored[toBar[0]])}").Ok();
        }

        // Stale lists know nothing of the bars.
        for (var list = 0; list < 3; list++)
        {
            await Load("", order.Select(person => Row(Respell(person), "")));
        }

        var listed = (await api.MatchToday()).Notifications.Where(one => one.Text("status") != "cancelled");
        var claimed = (await api.Post("/notifications/claim", new { limit = 10_000 }).Ok()).Items();
        var reached = listed.Concat(claimed).Select(one => personOf[one.Text("donorId")]).ToHashSet();

        Assert.Empty(order.Except(barred).Except(reached));
        Assert.Equal(ids != "", reached.Overlaps(barred));

        string Respell(int person)
        {
            var id = Respellings[random.Next(Respellings.Length)](stored[person]);
            personOf[id] = person;
            return id;
        }

        Task Load(string header, IEnumerable<string> rows)
        {
            var file = $"id,lat,lon,firstDay,{header}\n{string.Join('\n', rows)}";
            return api.Post($"/donors/import?onError=skip{ids}", Encoding.UTF8.GetBytes(file)).Ok();
        }
    }

    private static string Row(string id, string cell, bool isBad = false) =>
        $"\"{id}\",{(isBad ? "north" : "18.5")},73.85,2026-03-02,{cell}";

    private static string AsNumber(string id, string format) =>
        long.TryParse(id, out var number) ? number.ToString(format, CultureInfo.InvariantCulture) : id;

    private sealed record BarForm(string Header, string Bars, string Clears);
}
