using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Runs;

public class FailedRunTests
{
    [Fact]
    public async Task One_regions_failure_stores_nothing_of_it_spares_the_others_and_can_be_retried()
    {
        await using var service = await TestService.Sandbox(("Serilog:MinimumLevel:Default", "Fatal"));
        await service.Api.Put("/regions/broken", new { }).Ok();
        foreach (var region in new[] { "default", "broken" })
        {
            await service.Api.AddRecipient(region, region: region);
            await service.Api.AddDonor(region, region: region);
        }

        await service.Execute("ALTER TABLE plans ADD CONSTRAINT planted_fault CHECK (region_id <> 'broken')");
        var answer = await service.Api.Post("/match/today").Ok();

        Assert.Equal(
            [("broken", "failed"), ("default", "completed")],
            answer.Items("runs").Select(run => (run.Text("region"), run.Text("status")))
        );
        Assert.Contains("planted_fault", (await service.Api.List("/match/runs?region=broken")).Single().Text("error"));
        Assert.Equal(
            ["default"],
            await service.Query<string>(
                "SELECT donor_id FROM notifications UNION ALL SELECT recipient_id FROM ledger WHERE recipient_id = 'broken'"
            )
        );

        await service.Execute("ALTER TABLE plans DROP CONSTRAINT planted_fault");
        Assert.Equal(["broken", "default"], (await service.Api.MatchToday()).DonorIds.Order());
    }

    [Fact]
    public async Task A_run_that_outlasts_its_day_is_not_sent_late_and_costs_no_donor_their_turn()
    {
        await using var service = await TestService.Sandbox(("Serilog:MinimumLevel:Default", "Fatal"));
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonor("d");

        await using (var gate = await CommitGate.Close(service))
        {
            await service.Api.Post("/match/today?wait=0").Ok();
            await gate.Holds(runs: 1);
            await service.Api.SetDay(TestService.Start.AddDays(1));
        }

        await Wait.Until(async () => (await service.Api.List("/match/runs")).Single().Text("status") == "failed");
        Assert.Empty(await service.Api.List("/notifications"));
        Assert.Null((await service.Api.Get("/donors/d").Ok())["lastNotifiedOn"]);
    }
}
