namespace MatchingService.Api.Tests.Engine.Reporting.Overview;

public class RegionSummaryTests
{
    [Fact]
    public async Task A_regions_line_agrees_with_its_reports_and_leaves_out_what_is_past()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { policy = new { name = "randmax", gamma = 0.5 } }).Ok();
        await api.AddRecipient("near");
        await api.AddRecipient("far", km: 9);
        await api.AddDonors(40);
        await api.Put("/regions/default/stock", """[{"bloodType": "A+", "days": 9}, {"bloodType": "B-", "days": 2}]""")
            .Ok();
        var run = (await service.Play(0)).Run;
        await api.Put("/regions/empty", "{}").Ok();

        var lines = await api.List("/metrics/regions");
        var (line, fairness) = (lines[0], await api.Get("/metrics/fairness").Ok());

        Assert.Equal(["default", "empty"], lines.Select(one => one.Text("region")));
        Assert.Equal(
            (run.Text("id"), "completed", 40),
            (line["run"].Text("id"), line["run"].Text("status"), line["run"].Count("notified"))
        );
        Assert.Equal((40, 2, 40), (line.Count("donors"), line.Count("recipients"), line.Count("unsent")));
        Assert.Equal(fairness["assessed"].Number("floor"), line["assessed"].Number("floor"), 1e-9);
        Assert.Equal(fairness.Number("weightVsRand"), line.Number("weightVsRand"), 1e-9);
        Assert.Equal(0.5, line["target"].Number("floor"));
        Assert.Equal(("B-", 2), (line["lowestStock"].Text("bloodType"), line["lowestStock"].Number("days")));
        Assert.All(["run", "assessed", "weightVsRand", "lowestStock"], field => Assert.Null(lines[1][field]));

        await api.SetDay(TestService.Start.AddDays(8));
        var later = (await api.List("/metrics/regions"))[0];
        Assert.Equal((null, null, Town.Date(8)), (later["run"], later["lowestStock"], later.Text("today")));
    }

    [Fact]
    public async Task A_line_counts_the_dates_that_will_not_fill()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { visitDays = 3, policy = new { name = "rand" } }).Ok();
        await api.AddRecipient("bank");
        await api.AddDonors(40);
        await api.Put("/recipients/bank/availability", new[] { new { date = Town.Date(2), slots = 500 } }).Ok();
        await api.Put("/regions/empty", "{}").Ok();
        await service.Play(0);

        Assert.Equal([1, 0], (await api.List("/metrics/regions")).Select(line => line.Count("shortDates")));
    }
}
