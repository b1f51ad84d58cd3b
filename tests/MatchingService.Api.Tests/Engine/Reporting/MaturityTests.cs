namespace MatchingService.Api.Tests.Engine.Reporting;

public class MaturityTests
{
    [Fact]
    public async Task An_invitation_is_pending_and_kept_until_its_visit_date_and_the_window_are_over()
    {
        await using var service = await TestService.Sandbox(("Matching:RetentionDays", "1"));
        var api = service.Api;
        await api.Put("/regions/default", new { noticeDays = 14, visitDays = 28 }).Ok();
        await api.AddRecipient("bank");
        await api.AddDonors(3);
        Assert.Equal(Town.Date(14), (await service.Play(0)).Notifications[0].Text("visitDate"));

        async Task<(int Pending, int MatureRows, bool InGauge)> StateOn(int day)
        {
            await api.SetDay(TestService.Start.AddDays(day));
            var rows = (await api.Get("/models/training-rows")).Text.Split('\n', StringSplitOptions.TrimEntries);
            var mature = Array.IndexOf(rows[0].Split(','), "mature");
            return (
                (await api.Get($"/metrics/calibration?from={Town.Date(0)}").Ok()).Count("pending"),
                rows.Count(row => row.Split(',').ElementAtOrDefault(mature) == "true"),
                (await api.Get("/metrics")).Text.Contains("matching_action_rate{", StringComparison.Ordinal)
            );
        }

        Assert.Equal((3, 0, false), await StateOn(9));
        Assert.Equal((3, 0, false), await StateOn(21));
        await service.RunRetention();
        Assert.Equal((0, 3, true), await StateOn(22));
        await service.RunRetention();
        Assert.Empty(await api.List("/notifications"));
    }

    [Fact]
    public async Task An_appeal_for_a_later_date_is_kept_until_then_too()
    {
        await using var service = await TestService.Sandbox(("Matching:RetentionDays", "1"));
        var api = service.Api;
        await api.AddRecipient("bank");
        await api.AddDonor("d");
        await api.Put(
                "/appeals/a",
                new
                {
                    recipientId = "bank",
                    actions = 1,
                    visitDate = Town.Date(6),
                }
            )
            .Ok();

        foreach (var (day, kept) in new[] { (13, 1), (16, 0) })
        {
            await api.SetDay(TestService.Start.AddDays(day));
            await service.RunRetention();
            Assert.Equal(kept, (await api.List("/notifications")).Count);
        }
    }
}
