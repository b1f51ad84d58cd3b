using System.Net;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Imports.Recipients;

public class DriveListTests(ImportTest.OneService shared) : OpeningImportTest(shared)
{
    [Theory]
    [InlineData("id,lat,lon,Type,Start Date,End Date\nr,18.5,73.8,Mobile,2026-03-07,2026-03-08")]
    [InlineData("id,lat,lon,Type,From,To\nr,18.5,73.8,Blood Donation Camp,7 Mar 2026,8 Mar 2026")]
    [InlineData("id,lat,lon,kind,start,end\nr,18.5,73.8,pop-up,2026-03-07 18:00,2026-03-09 00:00")]
    [InlineData(
        "id,lat,lon,Camp Date,Day,Start,End\nr,18.5,73.8,2026-03-07,Sat,9:00,17:00\n"
            + "r,18.5,73.8,2026-03-08,Sun,9 am,1 pm"
    )]
    [InlineData("id,lat,lon,date\nr,18.5,73.8,2026-03-07\nr,18.5,73.8,2026-03-08")]
    [InlineData("id,lat,lon,dates\nr,18.5,73.8,2026-03-07; 2026-03-08")]
    [InlineData("id,lat,lon,Type,Start,End,Days\nr,18.5,73.8,Van,2026-03-03,2026-03-12,weekends")]
    [InlineData("""[["id","lat","lon","date","until"],["r",18.5,73.8,"2026-03-07","2026-03-08"]]""")]
    [InlineData("""{"r":{"lat":18.5,"lon":73.8,"dates":["2026-03-07","2026-03-08"]}}""")]
    [InlineData("""[{"id":"r","lat":18.5,"lon":73.8,"drives":[{"id":1,"date":"2026-03-07"},{"date":"2026-03-08"}]}]""")]
    [InlineData("""{"id":"r","drives":[{"start":"2026-03-07","end":"2026-03-08"}],"lat":18.5,"lon":73.8}""")]
    [InlineData(
        """{"id":"r","lat":18.5,"lon":73.8,"availability":{"2026-03-07":true,"2026-03-08":{"available":true}}}"""
    )]
    [InlineData(
        """{"id":"r","geometry":{"coordinates":[73.8,18.5]},"properties":{"dates":["2026-03-07","2026-03-08"]}}"""
    )]
    public async Task A_place_with_dates_is_an_event_open_on_those(string file)
    {
        var first = await Import("recipients", file).Ok();
        var second = await Import("recipients", file).Ok();

        Assert.Equal([(1, 0, 0), (0, 1, 0)], new[] { first, second }.Select(Counts));
        Assert.StartsWith("event", await OpeningOf("r"));
        Assert.Equal("03-07 open, 03-08 open", await DatesOf("r"));
    }

    [Theory]
    [InlineData("Type,Start Date,End Date,slots", "Permanent,1985-01-01,2035-12-31,40", "static 40", "")]
    [InlineData("Type,Start Date", "Government,1985-01-01", "static", "")]
    [InlineData("Type,Date,Capacity", "Hospital,2026-03-07,30", "static", "03-07 open 30")]
    [InlineData("Capacity,Open", "large,yes", "static", "")]
    [InlineData("Type,Date", "Camp,2026-02-01", "event", "02-01 open")]
    [InlineData("Camp Date,Status", "2026-03-07,Cancelled", "event", "03-07 closed")]
    [InlineData("date,open", "2026-03-07,no", "static", "03-07 closed")]
    [InlineData("date,probability", "2026-03-07,0.4", "event", "03-07 0.4")]
    [InlineData("Type,From,To,Status", "Fixed,2026-03-07,2026-03-08,closed", "static", "03-07 closed, 03-08 closed")]
    [InlineData("Type,From,To,Status", "Fixed,2001-01-01,2019-06-30,closed", "static closed", "")]
    [InlineData("retired", "yes", "static retired", "")]
    [InlineData("retired", "no", "static", "")]
    [InlineData("Retired On", "2026-01-31", "static retired", "")]
    [InlineData("Retired On", "2027-01-31", "static", "")]
    [InlineData("Status", "Closed", "static closed", "")]
    [InlineData("Status", "Permanently closed", "static retired", "")]
    [InlineData("Status", "Licensed", "static", "")]
    [InlineData("Licence No", "NON FUNCTIONAL", "static closed", "")]
    [InlineData("Active", "N", "static closed", "")]
    [InlineData("Closed", "x", "static closed", "")]
    [InlineData("openWeekdays,slots", "Mon-Wed,40", "static mon tue wed 40", "")]
    [InlineData("opening_hours", "Mo-Tu 08:00-16:00; Sa 09:00-12:00", "static mon tue sat", "")]
    [InlineData("Days,Hours,Weekly Off", "Fri-Mon,9:00-17:00,Sunday", "static mon fri sat", "")]
    [InlineData("Mon,Tue,Wed,Thu", "x,closed,9:00-17:00,", "static mon wed", "")]
    public async Task Each_row_is_read_as_its_writer_meant(string headers, string cells, string opening, string dates)
    {
        await Import("recipients", $"id,lat,lon,{headers}\nr,18.5,73.8,{cells}").Ok();

        Assert.Equal((opening, dates), (await OpeningOf("r"), await DatesOf("r")));
    }

    [Theory]
    [InlineData("slots", "-1", "outside the range")]
    [InlineData("slots", "2.5", "not a whole number")]
    [InlineData("openWeekdays", "Mon-Fry", "days of the week")]
    [InlineData("date,until", "2026-03-07,2026-03-06", "is before")]
    [InlineData("date,until", "1926-03-07,2126-03-06", "limit is 731")]
    [InlineData("Type,start,end", "Camp,,2026-03-06", "missing")]
    [InlineData("Status", "closing soon", "must not come")]
    [InlineData("Licence Status", "Expired", "ignore=Licence Status")]
    [InlineData("Camp Date,Remarks", "2026-03-07,Postponed to April", "ignore=Remarks")]
    [InlineData("retired", "perhaps", "neither yes nor no")]
    [InlineData("kind", "tent", "is not")]
    public async Task A_bad_value_is_named_and_nothing_is_stored(string headers, string cells, string cause)
    {
        await Import("recipients", $"id,lat,lon,{headers}\nr,18.5,73.8,{cells}")
            .Refused(HttpStatusCode.UnprocessableEntity, cause);

        Assert.Empty(await Api.List("/recipients"));
    }

    [Fact]
    public async Task A_row_for_each_site_and_day_gives_each_date_its_slots()
    {
        const string File = """
            site id,name,lat,lon,day,slots,status
            a,,18.5,73.8,2026-03-07,60,confirmed
            b,School,18.6,73.9,2026-03-07,20,
            a,Hall,18.5,73.8,2026-03-14,,cancelled
            a,Hall,18.5,73.8,2026-03-07,50,
            a,Hall,19.5,73.8,2026-03-21,60,
            """;

        var report = await Import("recipients", File, "onError=skip").Ok();

        Assert.Equal((2, 0, 2), Counts(report));
        Assert.Equal([5, 6], RowsOf(report, "errors", "with other values"));
        Assert.Equal(("event", "03-07 open 60, 03-14 closed"), (await OpeningOf("a"), await DatesOf("a")));
        Assert.Equal("Hall", (await Api.Get("/recipients/a").Ok()).Text("name"));
    }

    [Fact]
    public async Task A_row_for_each_site_and_weekday_gives_its_opening_days()
    {
        const string File = """
            id,lat,lon,day,opens,closes
            r,18.5,73.8,Tuesday,09:00,17:00
            r,18.5,73.8,Monday,09:00,17:00
            r,18.5,73.8,Saturday,closed,
            r,18.5,73.8,Sunday,,
            """;

        Assert.Equal((1, 0, 0), Counts(await Import("recipients", File).Ok()));
        Assert.Equal("static mon tue", await OpeningOf("r"));
    }

    [Fact]
    public async Task A_site_keeps_its_own_values_apart_from_those_of_its_drives()
    {
        const string File = """
            [{"id":"a","lat":18.5,"lon":73.8,"slots":40,"status":"active","inspections":[{"date":"2026-03-09"}],
              "drives":[{"date":"2026-03-07","slots":10},{"date":"2026-03-08","status":"cancelled"}]},
             {"id":"b","lat":18.6,"lon":73.8,"drives":[]},
             {"id":"c","lat":18.7,"lon":73.8,"hours":{"sat":"09:00-12:00","sun":"closed"}},
             {"id":"d","lat":18.8,"lon":73.8,"drives":[{"date":"2026-03-07"},{"date":"soon"}]}]
            """;

        var report = await Import("recipients", File, "onError=skip").Ok();

        Assert.Equal((3, 0, 1), Counts(report));
        Assert.Equal(
            ["event 40", "event", "static sat"],
            [await OpeningOf("a"), await OpeningOf("b"), await OpeningOf("c")]
        );
        Assert.Equal("03-07 open 10, 03-08 closed", await DatesOf("a"));
    }

    [Fact]
    public async Task A_sentence_in_a_cell_is_not_taken_for_the_header()
    {
        await Import("recipients", "id,lat,lon,notes\nr,18.5,73.8,Is open from start to end of day").Ok();

        Assert.Equal("static", await OpeningOf("r"));
    }

    [Fact]
    public Task Dates_with_no_id_are_not_given_to_the_next_record() =>
        Import("recipients", """[{"dates":["2026-03-07"]},{"id":"r","lat":18.5,"lon":73.8}]""")
            .Refused(HttpStatusCode.UnprocessableEntity, "Row 1");

    [Fact]
    public async Task A_new_id_that_looks_like_another_gets_a_warning()
    {
        await Api.AddRecipient("007");

        var report = await Import("recipients", "id,lat,lon\nhall,18.5,73.8\nHALL,18.5,73.8\n7,18.6,73.8").Ok();

        Assert.Equal([3, 4], RowsOf(report, "warnings", "looks like"));
    }

    [Fact]
    public Task Drives_with_locations_of_their_own_are_refused() =>
        Import("recipients", """[{"id":"van","lat":1,"lon":2,"drives":[{"date":"2026-03-07","lat":3,"lon":4}]}]""")
            .Refused(HttpStatusCode.UnprocessableEntity, "a recipient has only one");

    [Fact]
    public async Task A_stale_list_reopens_no_date_and_tells_of_those_it_leaves_out()
    {
        await Import("recipients", "id,lat,lon,dates\nr,18.5,73.8,2026-03-07;2026-03-08").Ok();
        await Import("availability", "recipientId,date,available\nr,2026-03-07,no").Ok();

        var report = await Import("recipients", "id,dates\nr,2026-03-07;2026-03-09").Ok();

        Assert.Equal("03-07 closed, 03-08 open, 03-09 open", await DatesOf("r"));
        Assert.Equal([2], RowsOf(report, "warnings", "closed on 2026-03-07"));
        Assert.Equal([2], RowsOf(report, "warnings", "does not list, from 2026-03-08"));
    }

    [Fact]
    public async Task A_skipped_row_still_retires_and_no_list_brings_a_recipient_back()
    {
        await Api.AddRecipient("r");

        await Import("recipients", "id,lat,lon,status\nr,#N/A,#N/A,retired", "onError=skip").Ok();
        await Import("recipients", "id,retired\nr,no").Ok();

        Assert.Equal("static retired", await OpeningOf("r"));
    }

    [Theory]
    [InlineData("status", "temporarily closed", "open")]
    [InlineData("status", "Suspended", "reopened")]
    [InlineData("status", "inactive", "active")]
    [InlineData("active", "no", "yes")]
    [InlineData("closed", "yes", "no")]
    public async Task A_site_is_closed_until_a_list_opens_it(string header, string closed, string open)
    {
        await Api.AddRecipient("r");
        await Api.AddDonor("d");
        await Import("availability", "id,date,available\nr,2026-03-02,yes").Ok();
        async Task<(string, int)> After(string file)
        {
            await Import("recipients", file).Ok();
            var preview = await Api.Post("/match/today?dryRun=true").Ok();
            return (await OpeningOf("r"), preview["notifications"].Items().Count);
        }

        Assert.Equal(("static closed", 0), await After($"id,{header}\nr,{closed}"));
        Assert.Equal(("static closed", 0), await After("id,name,retired\nr,Bank,no"));
        Assert.Equal(("static", 1), await After($"id,{header}\nr,{open}"));
    }

    [Fact]
    public async Task A_skipped_row_still_closes_and_no_list_opens_what_an_operator_closed()
    {
        await Api.AddRecipient("r");
        await Import("recipients", "id,lat,lon,status\nr,#N/A,#N/A,closed", "onError=skip").Ok();
        Assert.Equal("static closed", await OpeningOf("r"));

        await Api.Put("/recipients/r", new { closed = true }).Ok();
        var report = await Import("recipients", "id,status\nr,open").Ok();
        Assert.Equal("static closed", await OpeningOf("r"));
        Assert.Equal([2], RowsOf(report, "warnings", "stays so"));

        await Api.Put("/recipients/r", new { closed = false }).Ok();
        Assert.Equal("static", await OpeningOf("r"));
    }

    [Theory]
    [InlineData("""[["id","lat","lon","optedIn"],["a",18.5,73.8,true],["b",18.6,73.8,false]]""")]
    [InlineData("""{"a":{"lat":18.5,"lon":73.8,"optedIn":true},"b":{"lat":18.6,"lon":73.8,"optedIn":false}}""")]
    public async Task Donors_come_in_these_shapes_too(string file)
    {
        Assert.Equal((2, 0, 0), Counts(await Import("donors", file).Ok()));
        Assert.Equal(["b"], await OptedOut());
    }
}
