using System.Net;
using System.Text;
using MatchingService.Api.Tests.Access;

namespace MatchingService.Api.Tests.Engine.Imports.Recipients;

/// <summary>An event is the same event in the next file.</summary>
public class CalendarChangeTests(ImportTest.OneService shared) : CalendarTest(shared)
{
    private const string Evening = "UID:late|LOCATION:bank|DTSTART:20260304T180000|DURATION:PT3H|X-SLOTS:20|";
    private const string Weekly = "RRULE:FREQ=WEEKLY;COUNT=3|";

    [Theory]
    [InlineData("SEQUENCE:1", "SEQUENCE:2")]
    [InlineData("", "")]
    public async Task A_moved_event_closes_each_date_it_left_and_says_where_it_went(string second, string third)
    {
        await AddPlaces();
        await Load(Drive("a", "0307"));
        await Load(Drive("a", "0314", second));
        await Load(Drive("a", "0314", third, "school"));

        var again = await Load(Drive("a", "0307"));

        Assert.Equal(("03-07 closed, 03-14 closed", "03-14 open"), (await DatesOf("hall"), await DatesOf("school")));
        Assert.Equal(["2026-03-07 school 2026-03-14", "2026-03-14 school 2026-03-14"], await Moves());
        Assert.Equal([3], RowsOf(again, "warnings", "later state"));
    }

    [Theory]
    [InlineData("", "STATUS:CANCELLED")]
    [InlineData("", "SUMMARY:Canceled: Drive|SEQUENCE:1")]
    [InlineData("METHOD:CANCEL", "SEQUENCE:1")]
    public async Task A_cancelled_event_comes_back_only_with_a_later_version(string head, string cancellation)
    {
        await AddPlaces();
        await Load(Drive("a", "0307"));
        await Import("availability", Calendar([Drive("a", "0307", cancellation)], head)).Ok();

        await Load(Drive("a", "0307"));
        await Load(Drive("a", "0307"), Drive("b", "0308"));
        Assert.Equal("03-07 closed, 03-08 open", await DatesOf("hall"));

        await Load(Drive("a", "0307", "SEQUENCE:2"));
        Assert.Equal("03-07 open, 03-08 open", await DatesOf("hall"));
    }

    [Theory]
    [InlineData("UID:a|SEQUENCE:1", "03-07 closed, 03-14 closed, 03-21 closed")]
    [InlineData("UID:a|SEQUENCE:1|RECURRENCE-ID:20260314T090000", "03-07 open, 03-14 closed, 03-21 open")]
    public async Task A_message_cancels_by_the_UID_alone(string message, string dates)
    {
        await AddPlaces();
        await Load(Drive("a", "0307", Weekly));

        await Import("availability", Calendar([message], "METHOD:CANCEL")).Ok();
        await Load(Drive("a", "0307", Weekly));

        Assert.Equal(dates, await DatesOf("hall"));
    }

    [Theory]
    [InlineData(
        "PUT /recipients/hall/availability",
        """[{"date": "2026-03-07", "available": false}]""",
        "03-07 closed 60"
    )]
    [InlineData("PUT /recipients/hall/availability", """[{"date": "2026-03-07", "slots": 0}]""", "03-07 open 0")]
    [InlineData("POST /availability/import", "id,date,available\nhall,2026-03-07,no", "03-07 closed 60")]
    public async Task No_calendar_reopens_what_an_operator_closed(string request, string body, string dates)
    {
        await AddPlaces();
        await Load(Drive("a", "0307", "X-SLOTS:50"));
        await Api.Call(request, body).Ok();

        await Load(Drive("a", "0307", "X-SLOTS:50"));
        await Load(Drive("a", "0307", "SEQUENCE:1|STATUS:CANCELLED"));
        await Load(Drive("a", "0307", "SEQUENCE:2|X-SLOTS:60"));

        Assert.Equal(dates, await DatesOf("hall"));
    }

    [Theory]
    [InlineData("a b c", "a c", "", "", "0314")]
    [InlineData("a b", "a", "", "", "0314")]
    [InlineData("a b c d", "a b c", Named, "", "0404")]
    [InlineData("a b", "", Named, "", "0307 0314")]
    [InlineData("a b c d e", "a b c", Named, "", "")]
    [InlineData("a b c d e", "a c", Named, "", "0314")]
    [InlineData("a b c", "d e", Named, "", "")]
    [InlineData("a b c", "a c", "METHOD:REQUEST", "", "")]
    [InlineData("a b c d", "a", "X-CLIPSTART:20260301T000000Z|X-CLIPEND:20260401T000000Z", "", "0314 0321")]
    [InlineData("a b c d e", "a b c", "", "whole=true", "0404 0411")]
    [InlineData("a b c", "a c", "", "whole=false", "")]
    public async Task A_file_closes_the_events_that_it_leaves_out_where_it_covers_them(
        string first,
        string second,
        string head,
        string query,
        string closed
    )
    {
        await AddPlaces();
        string[] days = ["0307", "0314", "0321", "0404", "0411"];
        IEnumerable<string> Events(string uids) =>
            uids.Replace(" ", "").Select(uid => Drive($"{uid}", days[uid - 'a']));
        var original = Calendar(Events(first), head == Named ? head : "");
        await Import("availability", original).Ok();

        await Import("availability", Calendar(Events(second), head), query).Ok();
        await Import("availability", original).Ok();

        var stored = await Service.Query<string>(
            "SELECT to_char(date, 'MMDD') FROM availability WHERE NOT available ORDER BY 1"
        );
        Assert.Equal(closed, string.Join(' ', stored));
    }

    [Fact]
    public async Task An_old_file_that_lacks_a_later_event_is_refused_unless_its_stamp_shows_its_age()
    {
        await AddPlaces();
        await Load(Drive("a", "0307"));
        await Load(Drive("a", "0307"), Drive("b", "0314"));
        await Import("availability", Calendar([Drive("a", "0307")]))
            .Refused(HttpStatusCode.UnprocessableEntity, "whole=true");

        await Load(Drive("a", "0307", "DTSTAMP:20260302T000000Z"), Drive("b", "0314", "DTSTAMP:20260302T000000Z"));
        await Load(Drive("a", "0307", "DTSTAMP:20260301T000000Z"), Drive("c", "0308", "DTSTAMP:20260301T000000Z"));

        Assert.Equal("03-07 open, 03-14 open", await DatesOf("hall"));
    }

    [Fact]
    public async Task New_UIDs_for_the_same_events_do_not_double_the_slots()
    {
        await AddPlaces();
        await Load(Drive("a", "0307", "X-SLOTS:30"), Drive("b", "0314"));

        await Load(Drive("c", "0307", "X-SLOTS:30"));

        Assert.Equal("03-07 open 30, 03-14 closed", await DatesOf("hall"));
    }

    [Fact]
    public async Task The_calendars_of_two_places_may_use_the_same_UIDs()
    {
        await AddPlaces();

        await Import("availability", Calendar([Drive("1", "0307", "SEQUENCE:3")]), "recipientId=hall").Ok();
        await Import("availability", Calendar([Drive("1", "0314")]), "recipientId=school").Ok();

        Assert.Equal(("03-07 open", "03-14 open"), (await DatesOf("hall"), await DatesOf("school")));
    }

    [Fact]
    public async Task A_skipped_event_that_moved_to_an_unknown_place_still_closes_its_old_date()
    {
        await AddPlaces();
        await Load(Drive("a", "0307"));
        var moved = Calendar([Drive("a", "0307", "SEQUENCE:1", "mall")]);

        await Import("availability", moved, "onError=skip").Ok();
        Assert.Equal("03-07 closed", await DatesOf("hall"));

        await Api.AddRecipient("mall", kind: "event");
        await Import("availability", moved).Ok();
        Assert.Equal("03-07 open", await DatesOf("mall"));
    }

    [Fact]
    public async Task An_event_that_became_a_recipient_moves_too()
    {
        await AddPlaces();
        await Import("recipients", Calendar([Drive("fair", "0307", "GEO:18.5;73.9", "Old Mill")])).Ok();

        await Import("recipients", Calendar([Drive("fair", "0308", "GEO:18.4;73.9|SEQUENCE:1", "New Mill")])).Ok();
        var fair = await Api.Get("/recipients/fair").Ok();
        Assert.Equal(
            ("New Mill", 18.4, "03-07 closed, 03-08 open"),
            (fair.Text("name"), fair.Number("latitude"), await DatesOf("fair"))
        );

        await Load(Drive("fair", "0308", "SEQUENCE:2", "school"));
        Assert.Equal(("03-07 closed, 03-08 closed", "03-08 open"), (await DatesOf("fair"), await DatesOf("school")));
    }

    [Fact]
    public async Task Only_the_extra_session_of_a_bank_goes_when_it_is_cancelled()
    {
        await AddPlaces();
        await Put("bank", new { date = "2026-03-04", slots = 45 });
        string[] sessions =
        [
            Evening,
            Evening.Replace("late", "saturday").Replace("0304", "0307"),
            Drive("day", "0305", place: "bank"),
        ];
        await Load(sessions);

        await Load([.. sessions.Select(session => $"{session}STATUS:CANCELLED")]);

        Assert.Equal("03-04 45, 03-05 closed", await DatesOf("bank"));
    }

    [Fact]
    public async Task A_closure_beats_the_sessions_of_its_date_until_it_is_deleted()
    {
        await AddPlaces();

        await Load(
            Evening,
            "UID:holiday|LOCATION:bank|SUMMARY:Closed - public holiday|DTSTART:20260304|DTEND:20260306"
        );
        Assert.Equal("03-04 closed, 03-05 closed", await DatesOf("bank"));

        await Load(Evening);
        Assert.Equal("03-04 open 20", await DatesOf("bank"));
    }

    [Fact]
    public async Task Of_dates_with_no_known_source_a_calendar_takes_over_only_the_open_ones()
    {
        await AddPlaces();
        await Service.Execute(
            "INSERT INTO availability (recipient_id, date, available, slots) "
                + "VALUES ('hall', '2026-03-07', false, NULL), ('hall', '2026-03-14', true, 60), ('bank', '2026-03-04', true, 20)"
        );

        await Load(Drive("a", "0307"), Drive("b", "0314"), $"{Evening}STATUS:CANCELLED");
        await Load(Drive("a", "0307"), Drive("b", "0321", "SEQUENCE:1"), $"{Evening}STATUS:CANCELLED");

        Assert.Equal(("03-07 closed, 03-14 closed 60, 03-21 open", ""), (await DatesOf("hall"), await DatesOf("bank")));
    }

    [Fact]
    public async Task A_dry_run_and_a_key_for_another_region_change_no_event()
    {
        await AddPlaces();
        await Api.Put("/regions/north", new { }).Ok();
        await Import("recipients", "id,lat,lon,kind,region\nfar,20,73.8,event,north").Ok();
        await Load(Drive("a", "0307"), Drive("b", "0314"));
        using var north = await Service.ClientFor("pipeline", "north");
        var before = await Service.AllRows();

        var dry = await Import("availability", Calendar([Drive("a", "0307")]), "dryRun=true").Ok();
        Assert.Empty(before.Changes(await Service.AllRows()));
        var file = Calendar([Drive("a", "0321", "SEQUENCE:9", "far")], Named);
        await north.Post("/availability/import?whole=true", Encoding.UTF8.GetBytes(file)).Ok();

        Assert.Single(RowsOf(dry, "warnings", "no longer in the calendar"));
        Assert.Equal(("03-07 open, 03-14 open", "03-21 open"), (await DatesOf("hall"), await DatesOf("far")));
    }

    [Fact]
    public async Task Retention_forgets_old_events_and_files_and_keeps_their_availability()
    {
        await AddPlaces();
        await Load(Drive("a", "0307"), Drive("b", "0314"));
        await Load(Drive("c", "0321"));
        await Service.Execute(
            "UPDATE event_dates SET date = date - 400 WHERE uid = 'a'; "
                + "UPDATE loaded_calendars SET loaded_on = loaded_on - 800 WHERE digest = (SELECT min(digest) FROM loaded_calendars)"
        );

        await Service.RunRetention();

        Assert.Equal(["b", "c"], await Service.Query<string>("SELECT uid FROM event_dates ORDER BY 1"));
        Assert.Single(await Service.Query<string>("SELECT digest FROM loaded_calendars"));
        Assert.Equal("03-07 open, 03-14 open, 03-21 open", await DatesOf("hall"));
    }

    private Task<List<string>> Moves() =>
        Service.Query<string>(
            "SELECT concat_ws(' ', date, moved_to_recipient_id, moved_to_date) FROM event_dates WHERE state = 'moved' ORDER BY 1"
        );
}
