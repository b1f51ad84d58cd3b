using System.Net;

namespace MatchingService.Api.Tests.Features.Bookings;

public class BookingTests(SharedSandbox sandbox) : IClassFixture<SharedSandbox>
{
    [Fact]
    public async Task A_live_booking_takes_a_slot_and_bars_until_it_is_cancelled_or_past()
    {
        var town = await BookingTown.With(sandbox, "a", "b");
        Assert.Equal(HttpStatusCode.Created, (await town.Book("1", "a", 1)).Status);
        await town.Book("2", "b", 1).Ok();
        await town.Book("3", "b", 5).Ok();
        Assert.Equal("2 0 0 0", await town.Tally(1));
        Assert.Equal(2, (await town.Play(0)).Run["skipped"]!.Count("booked"));

        await town.Change("3", new { status = "cancelled" });
        Assert.Equal(("0 0 0 0", "booked"), (await town.Tally(5), await town.Bar("b")));
        Assert.Equal(2, (await town.Play(2)).Notifications.Count);

        Assert.Equal("noShow", (await town.Change("1", new { status = "noShow" })).Text("status"));
        Assert.Equal("1 0 1 0", await town.Tally(1));
        var missed = await town.Api.List($"/bookings?region={town.Region}&status=noShow&to={Town.Date(1)}");
        Assert.Equal(town["1"], Assert.Single(missed).Text("id"));
        Assert.Equal(2, (await town.Api.List($"/bookings?donorId={town["b"]}&limit=1")).Count);
    }

    [Fact]
    public async Task A_booking_cancels_an_unsent_invitation_and_is_not_its_success()
    {
        var town = await BookingTown.With(sandbox, "a", "b");
        await town.Play(0);

        await town.Book("1", "a", 3).Ok();

        var claim = await town.Api.Post("/notifications/claim", new { region = town.Region }).Ok();
        Assert.Equal(town["b"], Assert.Single(claim.Items()).Text("donorId"));
        await town.Book("2", "b", 3).Ok();
        Assert.Equal(["b 0"], await town.Credited());
    }

    [Fact]
    public async Task A_booking_that_arrives_while_a_run_commits_leaves_nothing_to_send()
    {
        var town = await BookingTown.With(sandbox, "a", "b");
        Task<Day> run;
        await using (var gate = await CommitGate.Close(sandbox.Service))
        {
            run = town.Play(0);
            await gate.Holds(1);
            await town.Book("1", "a", 0).Ok();
        }

        await run;
        var claim = await town.Api.Post("/notifications/claim", new { region = town.Region }).Ok();
        Assert.Equal(town["b"], Assert.Single(claim.Items()).Text("donorId"));
        Assert.Equal("1 0 0 0", await town.Tally(0));
    }

    [Fact]
    public async Task Rival_requests_for_one_booking_count_it_once()
    {
        var town = await BookingTown.With(sandbox, "a");

        await Task.WhenAll(Enumerable.Range(0, 8).Select(at => town.Book($"{at % 2}", "a", 2).Ok()));

        Assert.Equal("2 0 0 0", await town.Tally(2));
    }

    [Fact]
    public async Task A_donated_booking_is_a_donation_of_the_sites_product_until_it_is_corrected()
    {
        var town = await BookingTown.With(sandbox, "a");
        await town.Api.Put($"/recipients/{town["far"]}", new { product = "plasma" }).Ok();
        await town.Book("old", "a", -200, "donated").Ok();

        await town.Book("1", "a", -1, "donated", "far").Ok();
        var history = (await town.Api.Get($"/donors/{town["a"]}/export").Ok())["history"]!;
        Assert.Equal(["whole", "plasma"], history.Items("donationProducts").Select(product => (string)product!));
        Assert.Equal("0 1 0 1", await town.Tally(-1, "far"));

        await town.Change("1", new { date = Town.Date(-2) });
        Assert.Equal(Town.Date(-2), (await town.Donor("a")).Text("lastDonatedOn"));
        await town.Api.Delete($"/bookings/{town["1"]}").Ok();
        Assert.Equal(Town.Date(-200), (await town.Donor("a")).Text("lastDonatedOn"));
        Assert.Equal(("0 0 0 0", "0 0 0 0"), (await town.Tally(-1, "far"), await town.Tally(-2, "far")));
    }

    [Fact]
    public async Task A_deferral_on_site_bars_and_a_repeat_does_not_undo_the_operator()
    {
        var town = await BookingTown.With(sandbox, "a", "b");
        await town.Book("1", "a", 0).Ok();
        await town.Change("1", new { status = "deferred", deferredUntil = Town.Date(30) });
        await town.Book("2", "b", 0, "deferred").Ok();
        Assert.Equal(Town.Date(30), (await town.Donor("a")).Text("deferredUntil"));
        Assert.Equal(("deferred", "0 2 0 0"), (await town.Bar("b"), await town.Tally(0)));

        await town.Api.Put($"/donors/{town["a"]}", """{"deferredUntil": null}""").Ok();
        await town.Change("1", new { status = "deferred", bookedOn = Town.Date(-3) });
        Assert.Null((await town.Donor("a")).Text("deferredUntil"));
    }

    [Fact]
    public async Task A_booking_over_the_slots_or_on_a_closed_date_is_stored_with_a_warning()
    {
        var town = await BookingTown.With(sandbox, "a", "b");
        var dates =
            $$"""[{"date": "{{Town.Date(1)}}", "slots": 1}, {"date": "{{Town.Date(2)}}", "available": false}]""";
        await town.Api.Put($"/recipients/{town["near"]}/availability", dates).Ok();

        Assert.Empty((await town.Book("1", "a", 1).Ok()).Items("warnings"));
        Assert.Contains("2 bookings", (string)(await town.Book("2", "b", 1).Ok()).Items("warnings").Single()!);
        Assert.Contains("not open", (string)(await town.Book("3", "b", 2).Ok()).Items("warnings").Single()!);
    }

    [Fact]
    public async Task A_booking_that_cannot_be_right_is_refused_and_nothing_is_stored()
    {
        var town = await BookingTown.With(sandbox, "a");
        await town.Api.AddRecipient(town["abroad"]);

        await town.Book("1", "nobody", 1).Refused(HttpStatusCode.BadRequest, "nobody");
        await town.Book("1", "a", 1, site: "nowhere").Refused(HttpStatusCode.BadRequest, "nowhere");
        await town.Book("1", "a", 1, site: "abroad").Refused(HttpStatusCode.BadRequest, "donor's region");
        await town.Book("1", "a", 1, "maybe").Refused(HttpStatusCode.BadRequest, "noShow");
        await town.Book("1", "a", 1, "donated").Refused(HttpStatusCode.BadRequest, "future");
        await town.Book("1", "a", 400).Refused(HttpStatusCode.BadRequest, "a year ahead");

        Assert.Empty(await town.Api.List($"/bookings?region={town.Region}"));
    }

    [Fact]
    public async Task An_erased_donors_booking_keeps_its_slot_and_names_nobody_and_their_donation_still_bars()
    {
        var town = await BookingTown.With(sandbox, "a");
        await town.Book("1", "a", 0).Ok();

        await town.Api.Delete($"/donors/{town["a"]}").Ok();
        Assert.Equal(HttpStatusCode.NoContent, (await town.Book("1", "a", 0, "donated")).Status);

        Assert.Equal("1 0 0 0", await town.Tally(0));
        Assert.Empty(await sandbox.Service.Query<string>($"SELECT id FROM bookings WHERE region_id = '{town.Region}'"));
        await town.Api.AddDonor(town["a"], region: town.Region);
        Assert.Equal("donationInterval", await town.Bar("a"));
    }
}
