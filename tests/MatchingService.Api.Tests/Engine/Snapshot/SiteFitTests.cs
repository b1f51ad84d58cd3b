using MatchingService.Engine.Snapshot;

namespace MatchingService.Api.Tests.Engine.Snapshot;

public class SiteFitTests
{
    [Theory]
    [InlineData(799, new[] { 1, 2, 3, 4 })]
    [InlineData(800, new[] { 0, 2, 2, 4 })]
    public async Task Only_a_region_with_very_many_recipients_keeps_its_fit(int recipients, int[] fittedOn)
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { k = 1, policy = new { name = "max" } }).Ok();
        var banks = Enumerable
            .Range(0, recipients)
            .Select(at => new
            {
                id = $"Bank{at}",
                latitude = Town.LatitudeAt(8.0 * at),
                longitude = Town.Longitude,
            });
        await api.Post("/recipients/import", banks).Ok();
        await api.AddDonors(20);
        var first = await service.Play(0);
        var acted = first.Notifications.Where(one => one.Text("recipientId") == "Bank1");
        await api.Post("/feedback", acted.Select(one => new { notificationId = one.Text("id"), action = "call" })).Ok();

        foreach (var day in Enumerable.Range(1, fittedOn.Length))
        {
            await using var db = service.NewContext();
            var fit = await SiteFits.ReadAsync(
                db,
                db.Regions.Single(),
                TestService.Start.AddDays(day),
                [.. db.Recipients],
                habits: null,
                TestContext.Current.CancellationToken
            );

            Assert.Equal(TestService.Start.AddDays(fittedOn[day - 1]), fit.Date);
            var record = fit.RecordOf("Bank1");
            var knowsFeedback = fittedOn[day - 1] > 0;
            Assert.Equal(
                (knowsFeedback, knowsFeedback, fittedOn[day - 1]),
                (record.Lift > 1, fit.Effects.Actions > 0, record.TriedDays)
            );
            await service.Play(day);
        }
    }
}
