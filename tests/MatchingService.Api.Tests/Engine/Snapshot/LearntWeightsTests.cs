using System.Text;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.Snapshot;

public class LearntWeightsTests
{
    [Fact]
    public async Task An_imported_history_is_in_everyones_weights_on_the_first_day_but_never_in_an_operators_model()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { k = 1, policy = new { name = "max" } }).Ok();
        await api.AddRecipient("near", km: 3);
        await api.AddRecipient("far", km: 12);
        var donors = Enumerable
            .Range(0, 40)
            .Select(at => new
            {
                id = $"d{at}",
                lat = Town.LatitudeAt(6 + (at / 40.0)),
                lon = Town.Longitude,
            });
        await api.Post("/donors/import", donors).Ok();
        async Task<double> Weight(string donor, string site) =>
            (await api.Get($"/donors/{donor}/candidates").Ok())
                .Items()
                .Single(one => one.Text("recipientId") == site)
                .Number("weight");
        Task Learn(bool enabled) => api.Put("/models/learning", new { enabled }).Ok();
        var own = await Weight("d0", "far");

        await Learn(true);
        Assert.Equal(own, await Weight("d0", "far"));

        var log = donors
            .Take(30)
            .Select((donor, at) => $"{donor.id},{Town.Date(-700)},{(at % 2 == 0 ? "far" : "near")}");
        string[] lines = ["donor,date,Centre", .. log, $"d0,{Town.Date(-200)},far", $"d0,{Town.Date(-100)},far"];
        await api.Post("/feedback/import?action=donation", Encoding.UTF8.GetBytes(string.Join('\n', lines))).Ok();
        var learnt = await Weight("d0", "far");
        Assert.InRange(learnt / await Weight("d2", "far"), 1.5, 2);
        Assert.InRange(await Weight("d2", "far") / await Weight("d1", "far"), 1.4, 1.55);

        var sent = (await service.Play(0)).Notifications.ToDictionary(one => one.Text("donorId"));
        Assert.Equal(("far", learnt), (sent["d0"].Text("recipientId"), sent["d0"].Number("weight")));
        Assert.Equal(["near", "near"], [sent["d1"].Text("recipientId"), sent["d39"].Text("recipientId")]);
        Assert.Equal(
            ["0: 10", "3: 30"],
            await service.Query<string>(
                "SELECT familiarity || ': ' || sum(notifications) FROM site_tallies GROUP BY familiarity ORDER BY 1"
            )
        );

        await Learn(false);
        var notLearning = await Weight("d0", "far");
        await Learn(true);
        Assert.NotEqual(notLearning, await Weight("d0", "far"));
        await api.Put("/regions/default", new { modelId = "starter" }).Ok();
        Assert.Equal(notLearning, await Weight("d0", "far"));

        await api.Put("/regions/default", new { modelId = (string)null }).Ok();
        await api.Post($"/models/{await api.UploadStep("distanceKm", 50, below: 0.25f, above: 0.1f)}/activate").Ok();
        await Learn(true);
        Assert.Equal(0.25, await Weight("d0", "far"), 1e-6);
    }

    [Fact]
    public async Task A_region_with_very_many_donors_keeps_its_habits_and_still_fits_its_feedback_daily()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { k = 1, policy = new { name = "max" } }).Ok();
        await api.Put("/models/learning", new { enabled = true }).Ok();
        await api.AddRecipient("bank");
        await api.AddDonor("d");
        await service.Execute("UPDATE donor_cells SET donors = 200000");

        foreach (var (day, readOn) in new[] { (0, 0), (1, 0), (2, 2) })
        {
            await service.Play(day);

            await using var db = service.NewContext();
            var fit = db.SiteFits.Single();
            Assert.Equal(
                (TestService.Start.AddDays(day), TestService.Start.AddDays(readOn)),
                (fit.Date, fit.Habits.Date)
            );
        }
    }
}
