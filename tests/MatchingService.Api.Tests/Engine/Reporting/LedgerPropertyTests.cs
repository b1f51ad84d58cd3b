using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.Reporting;

public class LedgerPropertyTests
{
    private const int K = 3,
        Days = 9,
        Steps = 14;

    [Theory]
    [InlineData("fixed", 1)]
    [InlineData("flexible", 2)]
    [InlineData("flexible", 3)]
    public async Task The_reports_can_be_recomputed_from_the_notifications_alone(string timing, int seed)
    {
        await using var service = await TestService.Sandbox();
        var (api, random, log) = (service.Api, new Random(seed), new NotificationLog(K));
        await api.Put(
                "/regions/default",
                new
                {
                    k = K,
                    timing,
                    policy = new { name = "max" },
                }
            )
            .Ok();
        string[] sites = ["a", "b", "c", "d"];
        var priorities = new Dictionary<string, double>();
        async Task SetPriority(int site) =>
            await api.AddRecipient(
                sites[site],
                km: 100 * site,
                priority: priorities[sites[site]] = 0.5 + random.NextDouble()
            );

        for (var site = 0; site < sites.Length; site++)
        {
            await SetPriority(site);
            for (var day = 0; day < K; day++)
            {
                await api.AddCrowd($"{sites[site]}{day}-", 1 + (2 * site), km: (100 * site) + random.Next(12), day);
            }
        }

        var closed = new HashSet<(string Site, int Day)>();
        for (var day = 0; day < Days; day++)
        {
            log.Add((await service.Play(day)).Notifications, day, priorities);
            for (var step = 0; step < Steps; step++)
            {
                var recent = log
                    .ById.Where(one => one.Value.Day >= day - random.Next(K) && !log.Erased.Contains(one.Value.Donor))
                    .ToList();
                var (id, one) = recent[random.Next(recent.Count)];
                var happening = random.Next(20);
                if (happening == 16)
                {
                    log.Update(await ListAll(api));
                    log.Erase(one.Donor, day);
                }

                await (
                    happening switch
                    {
                        < 9 => api.Post("/notifications/ack", new[] { new { id, status = "failed" } }).Ok(),
                        < 12 => api.Post("/notifications/ack", new[] { new { id, status = "sent" } }).Ok(),
                        < 15 => api.Post("/feedback", new { notificationId = id, action = "call" }).Ok(),
                        15 => api.Post($"/donors/{one.Donor}/opt-out").Ok(),
                        16 => api.Delete($"/donors/{one.Donor}").Ok(),
                        17 => api.Put(
                                $"/recipients/{one.Recipient}/availability",
                                new[] { new { date = Town.Date(day), available = false } }
                            )
                            .Ok(),
                        _ => SetPriority(random.Next(sites.Length)),
                    }
                );
                if (happening == 17)
                {
                    closed.Add((one.Recipient, day));
                }

                one.Acted |= happening is >= 12 and < 15 && !closed.Contains((one.Recipient, one.Day));
            }

            log.Update(await ListAll(api));
            foreach (var (from, to) in new[] { (0, day), (day / 2, (day + 2) / 2) })
            {
                log.CheckFairness(
                    await api.Get($"/metrics/fairness?from={Town.Date(from)}&to={Town.Date(to)}").Ok(),
                    from,
                    to
                );
            }

            log.CheckActions(await api.Get("/metrics/actions").Ok());
        }

        Assert.Equal(
            ["cancelled", "chosen", "failed", "sent"],
            log.ById.Values.Select(one => one.Status).Distinct().Order()
        );
        Assert.Equal(timing == "flexible", log.ById.Values.Any(one => one.Try > 1));
        Assert.NotEmpty(log.Erased);
    }

    private static async Task<List<JsonNode>> ListAll(ApiClient api) =>
        [.. await api.List("/notifications?limit=1000"), .. await api.List("/notifications?status=cancelled")];
}
