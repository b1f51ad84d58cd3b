using System.Net;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Tests.Harness;
using MatchingService.Engine.Imports;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Features.Models;

public class CalibrationTests
{
    [Fact]
    public async Task Predicted_and_observed_rates_are_those_of_the_notifications_past_the_attribution_window()
    {
        await using var service = await TestService.Sandbox();
        using var viewer = new ApiClient(service.Url, await service.NewKey(Role.Viewer));
        var days = await History.PlayAsync(service);
        var tooEarly = await viewer.Get("/metrics/calibration").Ok();
        await service.Api.SetDay(TestService.Start.AddDays(History.Settled - 1));

        var report = await viewer.Get("/metrics/calibration?modelId=starter&region=default").Ok();

        Assert.Equal((0, 1000), (tooEarly.Count("notifications"), tooEarly.Count("pending")));
        Assert.All(["rate", "predicted", "ratio"], figure => Assert.Null(tooEarly[figure]));

        var weights = days[..^1].SelectMany(day => day).Select(one => one.Number("weight")).Order().ToList();
        Assert.Equal((800, 200, 0.3), (report.Count("notifications"), report.Count("pending"), report.Number("rate")));
        Assert.Equal(weights.Average(), report.Number("predicted"), tolerance: 1e-9);
        Assert.Equal(0.3 / weights.Average(), report.Number("ratio"), tolerance: 1e-6);
        Assert.Equal(Enumerable.Range(0, 4).Select(Town.Date), report.Items("daily").Select(day => day.Text("date")));
        Assert.Equal("starter", report.Items("models").Single().Text("modelId"));

        // The starter gives the young less weight, and here they act more.
        var bins = report.Items("bins");
        Assert.Equal(800, bins.Sum(bin => bin.Count("notifications")));
        Assert.Equal(
            weights.Take(bins[0].Count("notifications")).Average(),
            bins[0].Number("predicted"),
            tolerance: 1e-9
        );
        Assert.True(bins[0].Number("rate") > 0.4 && bins[^1].Number("rate") < 0.2);
        await viewer.Get("/metrics/calibration?modelId=nothing").Refused(HttpStatusCode.BadRequest, "modelId");
    }
}
