using System.Net;
using System.Text;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Imports;

public class ImportLifeCycleTests
{
    [Fact]
    public async Task A_list_imported_again_keeps_the_cycle_and_its_opt_out_cancels_what_is_unsent()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("bank");
        await Import(service, "donors", "id,lat,lon,firstDay\na,18.5,73.85,2026-03-02\nb,18.5,73.85,2026-03-02").Ok();
        Assert.Equal(2, (await service.Play(0)).Notifications.Count);

        await Import(service, "donors", "id,lat,lon,optedIn\na,18.51,73.85,yes\nb,18.51,73.85,no").Ok();

        Assert.Equal("a", Assert.Single(await service.Api.List("/notifications")).Text("donorId"));
        Assert.Equal("2026-03-02", (await service.Api.Get("/donors/a").Ok()).Text("lastNotifiedOn"));
        Assert.Empty((await service.Play(13)).DonorIds);
        Assert.Equal(["a"], (await service.Play(14)).DonorIds);
    }

    [Fact]
    public async Task Imported_feedback_counts_once_and_starts_the_donation_interval()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.Put("/regions/default", new { timeZone = "Asia/Kolkata" }).Ok();
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonors(3);
        var ids = (await service.Play(0)).Notifications.ToDictionary(
            item => item.Text("donorId"),
            item => item.Text("id")
        );
        await service.Api.Delete("/donors/d002").Ok();
        var file = $"""
            Notification ID,Action,Occurred At
            {ids["d000"]},Donation,2 Mar 2026 3:30 PM
            {ids["d000"]},donation,2 Mar 2026 3:30 PM
            {ids["d001"]},call,2026-03-02T06:00:00-05:00
            {ids["d002"]},call,
            {Guid.Empty},call,
            {ids["d001"]},dance,
            """;

        var first = await Import(service, "feedback", file, "onError=skip").Ok();
        var second = await Import(service, "feedback", file, "onError=skip").Ok();

        Assert.Equal([(2, 1, 2), (0, 3, 2)], new[] { first, second }.Select(ImportTest.Counts));
        Assert.Equal([5], ImportTest.RowsOf(first, "warnings", "Erasure"));
        Assert.Equal(
            [10, 11],
            (await service.Api.List("/feedback"))
                .Select(entry => ((DateTimeOffset)entry["occurredAt"]).UtcDateTime.Hour)
                .Order()
        );
        Assert.Equal("2026-03-02", (await service.Api.Get("/donors/d000").Ok()).Text("lastDonatedOn"));
        Assert.Equal([2L], await service.Query<long>("SELECT count(*) FROM notifications WHERE meaningful_action"));
    }

    [Fact]
    public async Task Feedback_longer_than_a_batch_is_all_stored()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("bank");
        await Import(
                service,
                "donors",
                "id,lat,lon,firstDay\n"
                    + string.Concat(Enumerable.Range(0, 10_001).Select(id => $"d{id},18.5,73.85,2026-03-02\n"))
            )
            .Ok();
        var rows = (await service.Play(0)).Notifications.Select(notification => $"{notification.Text("id")},call\n");

        Assert.Equal(
            (10_001, 0, 0),
            ImportTest.Counts(await Import(service, "feedback", "id,action\n" + string.Concat(rows)).Ok())
        );
        Assert.Equal([10_001L], await service.Query<long>("SELECT count(*) FROM feedback"));
    }

    [Fact]
    public async Task An_import_has_a_size_limit_of_its_own()
    {
        await using var service = await TestService.Sandbox(
            ("Matching:MaxJsonBytes", "100"),
            ("Matching:MaxImportBytes", "1000")
        );

        await Import(service, "donors", "id,lat,lon\na,18.5,73.8".PadRight(1000)).Ok();
        await Import(service, "donors", "id,lat,lon\na,18.5,73.8".PadRight(1001))
            .Refused(HttpStatusCode.RequestEntityTooLarge, "1000 bytes");
    }

    private static Task<Answer> Import(TestService service, string what, string file, string query = "") =>
        service.Api.Post($"/{what}/import?{query}", Encoding.UTF8.GetBytes(file));
}
