using System.Text;
using System.Text.Json.Nodes;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Harness;

internal static class PricedTown
{
    /// <summary>
    /// Three banks that every donor can reach. Most donors live by <c>centre</c>, so <c>max</c> is unfair to the
    /// others.
    /// </summary>
    public static async Task AddBanksAndDonors(this ApiClient api, int donors, int k)
    {
        await api.AddRecipient("centre", km: 0);
        await api.AddRecipient("north", km: 7);
        await api.AddRecipient("edge", km: 13);
        var rows = Enumerable
            .Range(0, donors)
            .Select(donor =>
                $"d{donor:000},{Town.LatitudeAt(9 * Math.Pow(donor * 0.618 % 1, 3))},"
                + $"{Town.Longitude},{Town.Date(donor % k)}\n"
            );
        await api.Post(
                "/donors/import",
                Encoding.UTF8.GetBytes($"id,latitude,longitude,firstDay\n{string.Concat(rows)}")
            )
            .Ok();
    }

    /// <summary>Imports a donor or recipient at each kilometre given. Their ids are prefix0, prefix1...</summary>
    public static Task ImportAt(this ApiClient api, string kind, IEnumerable<double> kilometres, string prefix = "n")
    {
        var rows = kilometres.Select((km, index) => $"{prefix}{index},{Town.LatitudeAt(km)},{Town.Longitude}\n");
        return api.Post($"/{kind}/import", Encoding.UTF8.GetBytes($"id,latitude,longitude\n{string.Concat(rows)}"))
            .Ok();
    }

    public static Task SetRegion(
        this ApiClient api,
        int k,
        int periodDays,
        double gamma,
        string fairness = "proportional",
        string timing = "fixed"
    ) =>
        api.Put(
                "/regions/default",
                new
                {
                    k,
                    periodDays,
                    timing,
                    policy = new
                    {
                        name = "priced",
                        gamma,
                        fairness,
                    },
                }
            )
            .Ok();

    public static async Task<Dictionary<string, JsonNode>> RecipientFairness(this ApiClient api) =>
        (await api.Get("/metrics/fairness").Ok()).Items("recipients").ToDictionary(recipient => recipient.Text("id"));

    /// <summary>Runs the days from <paramref name="first"/> up to, not including, <paramref name="end"/>.</summary>
    public static async Task<List<Day>> PlayDays(
        this TestService service,
        int first,
        int end,
        Func<Day, Task> afterEach = null
    )
    {
        var days = new List<Day>();
        for (var day = first; day < end; day++)
        {
            days.Add(await service.Play(day));
            await (afterEach?.Invoke(days[^1]) ?? Task.CompletedTask);
        }

        return days;
    }

    public static int SentTo(this Day day, string recipientId) =>
        day.Notifications.Count(notification => notification.Text("recipientId") == recipientId);
}
