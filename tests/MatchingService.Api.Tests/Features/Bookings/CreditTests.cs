using System.Net;

namespace MatchingService.Api.Tests.Features.Bookings;

public class CreditTests(SharedSandbox sandbox) : IClassFixture<SharedSandbox>
{
    [Fact]
    public async Task A_booking_after_an_invitation_to_its_site_is_credited_once_until_it_is_deleted()
    {
        var town = await BookingTown.With(sandbox, "a", "elsewhere", "late", "earlier");
        await town.Invite(0);
        await town.GoTo(2);

        Assert.NotNull((await town.Book("1", "a", 4).Ok()).Text("notificationId"));
        await town.Book("2", "elsewhere", 4, site: "far").Ok();
        await town.Import("/bookings/import", "id,donor,site,date,created\n@3,@earlier,@near,#4,#-1").Ok();
        Assert.Equal(1, (await town.Report("earlier", "appointment")).Count("unattributed"));
        Assert.Equal(1, (await town.Report("a", "appointment", 4)).Count("duplicates"));
        await town.GoTo(20);
        await town.Book("4", "late", 21).Ok();
        Assert.Equal(["a 0"], await town.Credited());

        await town.Change("2", new { recipientId = town["near"] });
        await town.Change("2", new { status = "cancelled" });
        Assert.Equal(["a 0", "elsewhere 0"], await town.Credited());

        // Feedback has vouched for the first, and nothing for the second.
        await town.Api.Delete($"/bookings/{town["1"]}").Ok();
        await town.Api.Delete($"/bookings/{town["2"]}").Ok();
        Assert.Equal(["a 0"], await town.Credited());
    }

    [Fact]
    public async Task A_donor_who_booked_by_phone_is_not_invited_and_no_repeat_is_credited()
    {
        var town = await BookingTown.With(sandbox, "put", "fed");
        await town.Book("1", "put", 7).Ok();
        Assert.Equal(1, (await town.Report("fed", "appointment", 7)).Count("unattributed"));
        Assert.Empty((await town.Invite(0)).Notifications);

        await town.Change("1", new { status = "cancelled" });
        Assert.Equal([town["put"]], (await town.Invite(1)).DonorIds);
        await town.Report("put", "appointment", 7);
        await town.Report("fed", "appointment", 7);
        await town.Import("/bookings/import", "id,donor,site,date,status\n@1,@put,@near,#7,booked").Ok();
        await town.Book("1", "put", 7).Ok();

        Assert.Empty(await town.Credited());

        // An appointment that names no site cannot be reminded of.
        await town.GoTo(6);
        var reminders = await town.Api.Post("/follow-ups/claim", new { region = town.Region }).Ok();
        Assert.Equal(town["put"], Assert.Single(reminders.Items()).Text("donorId"));
        await town.Api.Delete($"/feedback?action=appointment&donorId={town["fed"]}&date={Town.Date(7)}").Ok();
        Assert.NotEqual("booked", await town.Bar("fed"));
    }

    [Fact]
    public async Task An_appointment_bars_until_its_own_day_and_its_repeat_stays_with_the_invitation_that_it_answered()
    {
        var town = await BookingTown.With(sandbox, "a", "b");
        await town.Invite(0);
        await town.Report("a", "appointment", 30);
        await town.Report("b", "appointment", 30);
        await town.Api.Delete($"/feedback?action=appointment&donorId={town["b"]}&date={Town.Date(30)}").Ok();
        Assert.Equal([town["b"]], (await town.Invite(20)).DonorIds);
        Assert.Equal(("1 0 0 0", "0 0 0 0"), (await town.Tally(0), await town.Tally(30)));

        Assert.Equal(1, (await town.Report("a", "appointment", 30)).Count("duplicates"));
        Assert.Equal(["a 0"], await town.Credited());
    }

    [Fact]
    public async Task A_donor_who_is_invited_to_a_camp_and_gives_at_a_bank_counts_for_the_bank_in_any_order()
    {
        var town = await BookingTown.With(sandbox, "said", "logged", "booked", "loyal");
        var named = (await town.Invite(0)).Notifications.Single(one => one.Text("donorId") == town["said"]).Text("id");
        await town.Report("logged", "donation", 0);
        await town.Report("booked", "donation", 0);
        Assert.Equal(["booked 0", "logged 0"], await town.Credited());

        var body = new
        {
            notificationId = named,
            action = "donation",
            recipientId = town["far"],
        };
        Assert.Equal(1, (await town.Api.Post("/feedback", body).Ok()).Count("unattributed"));
        await town.Import("/feedback/import?action=donation", "Donor No,Date,Centre\n@logged,#0,@far").Ok();
        await town.Book("1", "booked", 0, "donated", "far").Ok();
        await town.Report("booked", "donation", 0, "far");
        await town.Report("logged", "donation", 0);
        await town.Report("loyal", "donation", 0, "near");
        await town.GoTo(1);
        await town.Api.Post("/feedback", body).Ok();

        Assert.Equal(["loyal 0"], await town.Credited());
        Assert.Equal(("0 1 0 3", "0 0 0 1"), (await town.Tally(0, "far"), await town.Tally(0)));
        var visits = await town.Api.List($"/metrics/visits?region={town.Region}&limit=1");
        Assert.Equal(
            [(town["far"], 0, 3), (town["near"], 1, 1)],
            visits.Select(one => (one.Text("recipientId"), one.Count("meaningfulActions"), one.Count("donations")))
        );
        Assert.Equal(Town.Date(0), (await town.Donor("said")).Text("lastDonatedOn"));
        await town
            .Api.Post("/feedback", body with { recipientId = "nowhere" })
            .Refused(HttpStatusCode.NotFound, "nowhere");
    }

    [Fact]
    public async Task An_invitation_to_a_cancelled_date_is_credited_with_nothing()
    {
        var town = await BookingTown.With(sandbox, "a", "b");
        await town.Invite(0);
        var closed = new[] { new { date = Town.Date(0), available = false } };
        await town.Api.Put($"/recipients/{town["near"]}/availability", closed).Ok();

        await town.Report("a", "donation");
        await town.Book("1", "b", 2).Ok();

        Assert.Empty(await town.Credited());
        Assert.Equal("donationInterval", await town.Bar("a"));
    }

    [Fact]
    public async Task An_action_that_earns_no_credit_still_proves_that_its_notification_arrived()
    {
        var town = await BookingTown.With(sandbox, "a");
        var id = Assert.Single((await town.Play(0)).Notifications).Text("id");
        await town.Api.Post("/notifications/ack", new[] { new { id, status = "failed" } }).Ok();

        await town
            .Api.Post(
                "/feedback",
                new
                {
                    notificationId = id,
                    action = "call",
                    recipientId = town["far"],
                }
            )
            .Ok();

        Assert.Empty(await town.Credited());
        Assert.Equal(Town.Date(0), (await town.Donor("a")).Text("lastNotifiedOn"));
    }

    [Fact]
    public async Task An_appointment_is_a_booking_until_one_replaces_it_in_either_order()
    {
        var town = await BookingTown.With(sandbox, "first", "second", "gave", "mistake");
        await town.Invite(0);
        await town.Book("2", "second", 3).Ok();
        foreach (var donor in new[] { "first", "second", "gave", "mistake" })
        {
            await town.Report(donor, "appointment");
        }

        Assert.Equal("3 0 0 0", await town.Tally(0));
        await town.Book("1", "first", 3).Ok();
        await town.Report("first", "appointment");
        await town.Report("gave", "donation");
        await town.Api.Delete($"/feedback?action=appointment&donorId={town["mistake"]}&date={Town.Date(0)}").Ok();

        Assert.Equal(("0 1 0 0", "2 0 0 0"), (await town.Tally(0), await town.Tally(3)));
        Assert.Equal(["first 0", "gave 0", "second 0"], await town.Credited());
        await town.Api.Delete($"/feedback?action=donation&donorId={town["gave"]}&date={Town.Date(0)}").Ok();
        Assert.Equal("1 0 0 0", await town.Tally(0));
    }

    [Fact]
    public async Task A_log_names_its_sites_by_id_or_name_and_an_unknown_one_bars_and_credits_nothing()
    {
        var town = await BookingTown.With(sandbox, "a", "b", "c");
        await town.Api.Put($"/recipients/{town["near"]}", new { name = town["Town Hall"] }).Ok();
        await town.Invite(0);

        var report = await town.Import(
                "/feedback/import?action=donation",
                "Donor No,Date,Blood bank,Site\n@a,#0,@TOWN HALL,\n@b,#0,Mobile unit,\n@c,#0,,"
            )
            .Ok();

        Assert.Contains("Mobile unit", Assert.Single(report.Items("warnings")).Text("message"));
        Assert.Equal(["a 0", "c 0"], await town.Credited());
        Assert.Equal(("0 0 0 1", "donationInterval"), (await town.Tally(0), await town.Bar("b")));
    }
}
