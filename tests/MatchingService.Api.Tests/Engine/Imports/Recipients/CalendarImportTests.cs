using System.Net;
using System.Text.RegularExpressions;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Imports.Recipients;

/// <summary>A bar stands for a line end, and a double bar starts another event.</summary>
public class CalendarImportTests(ImportTest.OneService shared) : OpeningImportTest(shared)
{
    private const string Weekly = "DTSTART;TZID=Asia/Tokyo:20260307T080000|DURATION:PT4H|RRULE:FREQ=WEEKLY;COUNT=3";

    [Theory]
    [InlineData("DTSTART;VALUE=DATE:20260307", "03-07 open")]
    [InlineData("DTSTART:20260307T090000  |RRULE:FREQ=DAILY;COUNT=2 ", "03-07 open, 03-08 open")]
    [InlineData("DTSTART;VALUE=DATE:20260307|DTEND;VALUE=DATE:20260309", "03-07 open, 03-08 open")]
    [InlineData("DTSTART:20260307T230000Z|DTEND:20260308T040000Z", "03-08 open")]
    [InlineData("DTSTART:20260307T090000Z|DTEND:20260307T150000Z", "03-07 open")]
    [InlineData("DTSTART:20260307T230000", "03-07 open")]
    [InlineData("DTSTART;TZID=America/New_York:20260307T120000", "03-08 open")]
    [InlineData("""DTSTART;TZID="Eastern Standard Time":20260307T120000""", "03-08 open")]
    [InlineData("DTSTART;TZID=America/New_York:20260307T093000|RRULE:FREQ=WEEKLY;COUNT=2", "03-07 open, 03-14 open")]
    [InlineData("DTSTART;TZID=America/New_York:20260307T103000|RRULE:FREQ=WEEKLY;COUNT=2", "03-08 open, 03-14 open")]
    [InlineData("DTSTART;VALUE=DATE:20200104|RRULE:FREQ=MONTHLY;BYDAY=1SA;UNTIL=20260430", "03-07 open, 04-04 open")]
    [InlineData("DTSTART;VALUE=DATE:20260225|DTEND;VALUE=DATE:20260227", "")]
    [InlineData("DTSTART:20260307T090000|RDATE:20260311T090000", "03-07 open, 03-11 open")]
    [InlineData("DTSTART:20260307T090000|STATUS:CANCELLED", "03-07 closed")]
    [InlineData("DTSTART:20260307T090000|STATUS:TENTATIVE", "")]
    [InlineData("DTSTART:20260307T090000|X-SLOTS:60", "03-07 open 60")]
    [InlineData("DTSTART:20260307T090000|DESCRIPTION:<b>Bring ID</b><br>Slo| ts: 60", "03-07 open 60")]
    [InlineData("DTSTART:20260307T090000|SEQUENCE:1||DTSTART:20260308T090000|SEQUENCE:0", "03-07 open")]
    [InlineData("DTSTART:20260307T090000|SUMMARY:Canceled: Blood drive|STATUS:CONFIRMED", "03-07 closed")]
    [InlineData("DTSTART:20260307T090000|SUMMARY:Blood drive - POSTPONED", "03-07 closed")]
    [InlineData("DTSTART:20260307T090000|SUMMARY:Drive cancelled due to snow", "03-07 closed")]
    [InlineData("DTSTART:20260307T090000|STATUS:POSTPONED", "03-07 closed")]
    [InlineData("DTSTART;VALUE=DATE:20260307|SUMMARY:Closed - public holiday", "03-07 closed")]
    [InlineData("DTSTART;VALUE=DATE:20260307|SUMMARY:Holiday blood drive at Church Close", "03-07 open")]
    [InlineData("DTSTART:20260207T090000|SUMMARY:Rescheduled", "")]
    [InlineData("DTSTART:20260307T090000|BEGIN:VALARM|SUMMARY:Cancelled|DURATION:P3D|END:VALARM", "03-07 open")]
    [InlineData("DTSTART;TZID=(UTC+10:00) Brisbane:20260306T140000|DURATION:PT4H", "03-06 open")]
    [InlineData("DTSTART;VALUE=DATE:20260307|RRULE:FREQ=WEEKLY;UNTIL=20260313T150000Z", "03-07 open, 03-14 open")]
    [InlineData("DTSTART;VALUE=DATE:20260307|RRULE:FREQ=WEEKLY;UNTIL=20260313T145959Z", "03-07 open")]
    [InlineData("DTSTART;VALUE=DATE:20260307|RRULE:FREQ=WEEKLY;UNTIL=20260313T235959Z", "03-07 open")]
    [InlineData("DTSTART:20260307T090000|RRULE:FREQ=WEEKLY;UNTIL=20260314", "03-07 open, 03-14 open")]
    [InlineData(
        "DTSTART;TZID=Asia/Tokyo:20260307T080000|RRULE:FREQ=WEEKLY;UNTIL=20260313T230000Z",
        "03-07 open, 03-14 open"
    )]
    [InlineData("DTSTART:20260307T090000|RDATE;VALUE=PERIOD:20260311T090000/PT2H", "03-07 open, 03-11 open")]
    public async Task An_event_opens_its_dates_in_the_zone_of_the_region(string events, string dates)
    {
        await AddHall();

        await Import("availability", Calendar(events)).Ok();

        Assert.Equal(dates, await DatesOf("hall"));
    }

    [Theory]
    [InlineData("|EXDATE;TZID=Asia/Tokyo:20260314T080000", "03-14 closed")]
    [InlineData("|EXDATE:20260313T230000Z", "03-14 closed")]
    [InlineData("|EXDATE;VALUE=DATE:20260314", "03-14 closed")]
    [InlineData("||RECURRENCE-ID:20260313T230000Z|DTSTART:20260313T230000Z|STATUS:CANCELLED", "03-14 closed")]
    [InlineData("||RECURRENCE-ID:20260313T230000Z|DTSTART:20260315T010000Z", "03-14 closed, 03-15 open")]
    [InlineData("||RECURRENCE-ID;TZID=Asia/Tokyo:20260314T080000|DTSTART:20260314T050000Z", "03-14 open")]
    [InlineData(
        "||RECURRENCE-ID:20260313T230000Z|DTSTART:20260315T010000Z|RRULE:FREQ=WEEKLY",
        "03-14 closed, 03-15 open"
    )]
    public async Task An_exception_closes_the_date_that_an_earlier_import_opened(string exception, string middle)
    {
        await AddHall();
        await Import("availability", Calendar(Weekly)).Ok();

        await Import("availability", Calendar(Weekly + exception)).Ok();

        Assert.Equal($"03-07 open, {middle}, 03-21 open", await DatesOf("hall"));
    }

    [Theory]
    [InlineData("X-RECIPIENT-ID:hall|LOCATION:Elsewhere", "")]
    [InlineData("DESCRIPTION:Bring ID\\nRecipient: hall", "")]
    [InlineData("LOCATION:town hall\\, 1 Main Street", "")]
    [InlineData("SUMMARY:Town Hall", "")]
    [InlineData("SUMMARY:Spring drive", "recipientId=hall")]
    public async Task An_event_names_its_recipient_in_one_of_several_ways(string naming, string query)
    {
        await AddHall();

        await Import("availability", Calendar("DTSTART:20260307T090000", naming), query).Ok();

        Assert.Equal("03-07 open", await DatesOf("hall"));
    }

    [Theory]
    [InlineData("(UTC+10:00) Brisbane", "+1000", "20260306T140000", "03-06 open")]
    [InlineData("Customized Time Zone", "-0500", "20260307T093000", "03-07 open")]
    [InlineData("Customized Time Zone", "-0500", "20260307T103000", "03-08 open")]
    [InlineData("Customized Time Zone", "-0500", "20260314T103000", "03-14 open")]
    [InlineData("Asia/Tokyo", "-0500", "20260307T103000", "03-08 open")]
    public async Task The_files_own_zone_decides(string name, string offset, string start, string dates)
    {
        await AddHall();
        var zone =
            $"BEGIN:VTIMEZONE|TZID:{name}|BEGIN:STANDARD|DTSTART:16010101T020000|TZOFFSETFROM:-0400|TZOFFSETTO:{offset}|"
            + "RRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=11|END:STANDARD|BEGIN:DAYLIGHT|DTSTART:16010101T020000|"
            + $"TZOFFSETFROM:{offset}|TZOFFSETTO:-0400|RRULE:FREQ=YEARLY;BYDAY=2SU;BYMONTH=3|END:DAYLIGHT|END:VTIMEZONE|";
        var file = Calendar($"DTSTART;TZID=\"{name}\":{start}")
            .Replace("END:VCALENDAR", $"{zone.Replace("|", "\r\n")}END:VCALENDAR");

        await Import("availability", file).Ok();

        Assert.Equal(dates, await DatesOf("hall"));
    }

    [Fact]
    public async Task Events_on_one_date_add_their_slots()
    {
        await AddHall();
        var morning = Calendar("DTSTART:20260307T090000|X-SLOTS:30", "UID:a|LOCATION:hall");
        var noon = Calendar("DTSTART:20260307T120000|X-SLOTS:5|STATUS:CANCELLED", "UID:b|LOCATION:hall");
        var evening = Calendar("DTSTART:20260307T180000|X-SLOTS:20", "UID:c|LOCATION:hall");

        await Import("availability", morning + noon + evening).Ok();

        Assert.Equal("03-07 open 50", await DatesOf("hall"));
    }

    [Fact]
    public async Task An_endless_series_is_read_for_two_years_with_a_warning()
    {
        await AddHall();

        var report = await Import("availability", Calendar("DTSTART;VALUE=DATE:20000101|RRULE:FREQ=WEEKLY")).Ok();

        Assert.Equal((104, 0, 0), Counts(report));
        Assert.Equal([3], RowsOf(report, "warnings", "repeats past 2028-03-01"));
    }

    [Fact]
    public async Task Events_with_coordinates_become_recipients()
    {
        const string Naming = "UID:fair|SUMMARY:Spring fair|GEO:35.68;139.69";
        var file = Calendar("DTSTART:20260307T090000|RRULE:FREQ=DAILY;COUNT=2|X-SLOTS:60", Naming);

        Assert.Equal((1, 0, 0), Counts(await Import("recipients", file).Ok()));
        Assert.Equal((0, 1, 0), Counts(await Import("recipients", file).Ok()));

        var fair = await Api.Get("/recipients/fair").Ok();
        Assert.Equal(("Spring fair", "event", 35.68), (fair.Text("name"), fair.Text("kind"), (double)fair["latitude"]));
        Assert.Equal("03-07 open 60, 03-08 open 60", await DatesOf("fair"));
    }

    [Theory]
    [InlineData("SUMMARY:No start", "no DTSTART")]
    [InlineData("DTSTART:20260307T090000|RRULE:FREQ=DAILY|EXDATE:20260230T090000", "cannot be read")]
    [InlineData("DTSTART:20260307T090000|RRULE:FREQ=DAILY;UNTIL=2026-04-01", "cannot be read")]
    [InlineData("DTSTART:soon", "Row 3: The event")]
    [InlineData("DTSTART;TZID=Mars/Olympus:20260307T090000", "Mars/Olympus")]
    [InlineData("DTSTART:20260307T090000|DTEND:20260306T090000", "ends before it starts")]
    [InlineData("DTSTART:20260307T090000|DTEND:21900306T090000", "limit is 731")]
    [InlineData("DTSTART:20260307T090000|RRULE:FREQ=SECONDLY", "within a day")]
    [InlineData("DTSTART:20260307T090000|RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30", "fits no date")]
    [InlineData("DTSTART:20260307T090000|RRULE:FREQ=SOMETIMES", "cannot be read")]
    [InlineData("DTSTART:20260307T090000|RRULE:FREQ=DAILY|EXDATE:tomorrow", "cannot be read")]
    [InlineData("DTSTART:20260307T090000|DTEND:later", "cannot be read")]
    [InlineData("DTSTART:20260307T090000|RECURRENCE-ID;RANGE=THISANDFUTURE:20260307T090000", "THISANDFUTURE")]
    [InlineData("DTSTART:20260307T090000|X-SLOTS:-4", "outside the range")]
    [InlineData("DTSTART:20260307T090000|X-RECIPIENT-ID:nobody", "no recipient 'nobody'")]
    [InlineData("DTSTART:20260307T090000|BEGIN:VEVENT", "no END:VEVENT")]
    [InlineData("DTSTART:20260307T090000|DTEND:99991231T235959Z", "but in 9999")]
    [InlineData("DTSTART:20260307T090000|SUMMARY:Blood drive (not cancelled)", "must not come")]
    [InlineData("DTSTART:20260307T090000|SUMMARY:Postponed from 1 March", "must not come")]
    [InlineData("DTSTART:20260307T090000|SUMMARY:Rescheduled: Blood drive", "must not come")]
    [InlineData("DTSTART;VALUE=DATE:20260307|SUMMARY:Closed session for staff", "must not come")]
    [InlineData("DTSTART;VALUE=DATE:20260307|SUMMARY:Public holiday", "must not come")]
    [InlineData("DTSTART:20260307T090000|STATUS:PENDING", "none of CONFIRMED")]
    public async Task A_bad_event_is_named_and_nothing_is_stored(string events, string cause)
    {
        await AddHall();

        await Import("availability", Calendar(events)).Refused(HttpStatusCode.UnprocessableEntity, cause);

        Assert.Empty(await DatesOf("hall"));
    }

    [Fact]
    public async Task A_calendar_that_names_nobody_or_is_cut_short_is_refused()
    {
        var file = Calendar(Weekly, "SUMMARY:Spring drive");

        await Import("availability", file).Refused(HttpStatusCode.UnprocessableEntity, "'Recipient: ID'");
        await Import("availability", file[..^20]).Refused(HttpStatusCode.UnprocessableEntity, "cut short");
    }

    [Fact]
    public async Task The_manuals_examples_do_what_it_says()
    {
        var page = await File.ReadAllTextAsync(Repository.PathOf("docs/calendars.md"));
        var files = Regex
            .Matches(page, "<<'END'\n(.*?)\nEND\n|```csv\n(.*?)```", RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value + block.Groups[2].Value)
            .ToList();

        await Import("recipients", files[0]).Ok();
        await Import("availability", files[1]).Ok();
        await Import("availability", files[2]).Ok();

        Assert.Equal(("static mon tue wed thu fri 40", "event"), (await OpeningOf("bank"), await OpeningOf("hall")));
        Assert.Contains("03-13 40, 03-14 closed 40, 03-15 closed 40, 03-16 40", await DatesOf("bank"));
        Assert.Equal(
            "03-02 open 60, 03-03 open 60, 04-06 open 60, 04-13 closed, 04-20 open 60, 04-27 open 60",
            await DatesOf("hall")
        );
    }

    private static string Calendar(string events, string naming = "UID:drive|LOCATION:hall")
    {
        var blocks = events.Split("||").Select(lines => $"BEGIN:VEVENT|{naming}|{lines}|END:VEVENT|");
        return $"BEGIN:VCALENDAR|VERSION:2.0|{string.Concat(blocks)}END:VCALENDAR|".Replace("|", "\r\n");
    }

    private async Task AddHall()
    {
        await Api.Put("/regions/tokyo", new { timeZone = "Asia/Tokyo" }).Ok();
        await Import("recipients", "id,name,lat,lon,kind,region\nhall,Town Hall,35.68,139.69,event,tokyo").Ok();
    }
}
