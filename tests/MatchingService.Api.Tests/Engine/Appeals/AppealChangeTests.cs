using System.Net;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Tests.Harness;
using MatchingService.Engine.Imports;
using MatchingService.Storage.Queries;

namespace MatchingService.Api.Tests.Engine.Appeals;

[Collection<HospitalTowns>]
public class AppealChangeTests(SharedSandbox sandbox)
{
    [Fact]
    public async Task Only_a_raised_limit_adds_donors_and_it_makes_up_for_what_was_lost()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonors(20);
        var first = await town.Put("a", new { actions = 0.1 }).Ok();
        var failed = await town.Claim(limit: 1);
        await town.Api.Ack(failed, "failed");

        var repeated = await town.Put("a", new { actions = 0.1 });
        var lowered = await town.Put("a", new { actions = 0.09 }).Ok();
        var raised = await town.Put("a", new { actions = 0.2 }).Ok();

        Assert.Equal(HttpStatusCode.OK, repeated.Status);
        Assert.Equal((first.Count("notified"), 1), (repeated.Json.Count("notified"), repeated.Json.Count("lost")));
        Assert.Equal(
            0.1 - first.Number("expected") + failed[0].Number("weight"),
            repeated.Json.Number("shortfall"),
            1e-9
        );
        Assert.Equal((first.Count("notified"), 0.09), (lowered.Count("notified"), lowered.Number("actions")));
        var all = await town.Of("a");
        Assert.InRange(0.2, raised.Number("expected") - all[^1].Number("weight"), raised.Number("expected"));
        Assert.Distinct(town.Names(all));
    }

    [Fact]
    public async Task A_repeat_adds_nobody_even_after_its_date_and_its_recipient_have_gone()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonor("first");
        await town.Ask("a");
        await town.PutDonor("second");
        Assert.Equal(["first"], await town.Ask("a"));

        await town.SetDay(1);
        await town.Put("a", new { actions = 101 }).Refused(HttpStatusCode.BadRequest, "visitDate", "past");
        await town.Api.Delete($"/recipients/{town.Hospital}").Ok();

        var repeated = await town.Put("a").Ok();
        Assert.Equal(
            ("ended", 1, 100),
            (repeated.Text("status"), repeated.Count("notified"), repeated.Number("actions"))
        );
    }

    [Fact]
    public async Task What_donors_were_chosen_for_cannot_change_and_a_closed_appeal_cannot_grow()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutRecipient("other", km: 1);
        await town.PutDonors(3, new { bloodType = "O-" });
        await town.Put("a", new { bloodTypes = (string[])["A+", "B+"] }).Ok();
        await town.Put("a", new { bloodTypes = (string[])["B+", "A+", "A+"], visitDate = Town.Date(0) }).Ok();
        await town.Put("a", new { bloodTypes = (string[])["A+"] }).Refused(HttpStatusCode.Conflict, "bloodTypes");
        await town.Put("a", new { visitDate = Town.Date(1) }).Refused(HttpStatusCode.Conflict, "visitDate");
        await town.Put("a", new { recipientId = town.Id("other") }).Refused(HttpStatusCode.Conflict, "recipientId");
        await town.Api.Ack(await town.Claim(limit: 1), "sent");

        var closed = await town.Api.Post($"/appeals/{town.Id("a")}/close").Ok();

        Assert.Equal(("closed", 2), (closed.Text("status"), closed.Count("lost")));
        Assert.Equal(
            ["recipient", "recipient"],
            (await town.Of("a", "&status=cancelled")).Select(one => one.Text("cancelReason"))
        );
        Assert.Empty(await town.Claim());
        Assert.Equal(
            closed.ToJsonString(),
            (await town.Api.Post($"/appeals/{town.Id("a")}/close").Ok()).ToJsonString()
        );
        Assert.Equal(closed.ToJsonString(), (await town.Put("a").Ok()).ToJsonString());
        await town.Put("a", new { actions = 101 }).Refused(HttpStatusCode.Conflict, "closed");
    }

    [Fact]
    public async Task A_request_that_cannot_be_met_names_its_fault_and_stores_nothing()
    {
        var town = await HospitalTown.Open(sandbox, hospital: new { openWeekdays = (string[])["mon"] });
        await town.PutDonor("d");

        await town.Put("a", new { recipientId = "nobody" }).Refused(HttpStatusCode.BadRequest, "recipientId", "nobody");
        await town.Put(
                "a",
                new
                {
                    actions = -1,
                    radiusKm = 0,
                    maxNotifications = 0,
                }
            )
            .Refused(HttpStatusCode.BadRequest, "actions", "radiusKm", "maxNotifications");
        await town.Put("a", new { visitDate = Town.Date(1) }).Refused(HttpStatusCode.BadRequest, "closed on");
        await town.Put("a", new { visitDate = Town.Date(63) }).Refused(HttpStatusCode.BadRequest, "60 days");
        await town.Api.Post($"/appeals/{town.Id("a")}/close").Refused(HttpStatusCode.NotFound, "appeal");

        Assert.Empty(await town.Api.List($"/appeals?region={town.Region}"));
        Assert.Empty(await town.Claim());
    }

    [Fact]
    public async Task The_hold_after_a_restore_stops_appeals_and_not_their_closing()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.Put("before").Ok();
        await using var db = sandbox.Service.NewContext();
        await SendingHold.BeginUnlessOnAsync(db, folderBirth: null);
        try
        {
            await town.Put("a").Refused(HttpStatusCode.ServiceUnavailable, "matching restore");
            await town.Api.Post($"/appeals/{town.Id("before")}/close").Ok();
        }
        finally
        {
            await SendingHold.ReleaseAsync(db);
        }

        await town.Put("after").Ok();
        var listed = await town.Api.List($"/appeals?region={town.Region}&limit=1");
        Assert.Equal([town.Id("after"), town.Id("before")], listed.Select(appeal => appeal.Text("id")));
    }
}
