using System.Net;

namespace MatchingService.Api.Tests.Engine.Imports.Recipients;

public class AvailabilityImportTests(ImportTest.OneService shared) : OpeningImportTest(shared)
{
    [Fact]
    public async Task A_range_holds_for_each_date_and_one_inside_it_is_an_exception()
    {
        await Api.AddRecipient("r");
        const string File = """
            recipientId,date,until,available,slots
            r,2026-03-08,,no,
            r,2026-03-07,2026-03-10,yes,40
            r,2026-03-09,2026-03-10,,20
            """;

        Assert.Equal((3, 0, 0), Counts(await Import("availability", File).Ok()));
        Assert.Equal((0, 3, 0), Counts(await Import("availability", File).Ok()));
        Assert.Equal("03-07 open 40, 03-08 closed 40, 03-09 open 20, 03-10 open 20", await DatesOf("r"));
    }

    [Theory]
    [InlineData("id,date,slots\nr,2026-03-07,0", "03-07 0")]
    [InlineData("id,date,status\nr,2026-03-07,closed", "03-07 closed")]
    [InlineData("id,date,probability,status\nr,2026-03-07,0.5,active", "03-07 0.5")]
    [InlineData("id,drive date\nr,2026-03-07", "03-07 open")]
    [InlineData("""{"r":{"drives":[{"date":"2026-03-07","slots":5}]}}""", "03-07 open 5")]
    [InlineData("""[{"id":"r","availability":{"2026-03-07":false}},{"id":"r","availability":[]}]""", "03-07 closed")]
    public async Task Other_shapes_are_read(string file, string dates)
    {
        await Api.AddRecipient("r");

        await Import("availability", file).Ok();

        Assert.Equal(dates, await DatesOf("r"));
    }

    [Theory]
    [InlineData("date,start,end,slots|2026-03-07,09:00,12:00,20|2026-03-07,13:00,17:00,20", "03-07 40")]
    [InlineData("date,Start Time,End Time,slots|2026-03-07,9 am,12 pm,20|2026-03-07,1 pm,5 pm,30", "03-07 50")]
    [InlineData("date,time,slots|2026-03-07,09:00–12:00,20|2026-03-07,13:00–17:00,20", "03-07 40")]
    [InlineData("date,session,slots|2026-03-07,Morning,20|2026-03-07,Afternoon,20", "03-07 40")]
    [InlineData(
        "start,end,slots|2026-03-07 09:00,2026-03-07 12:00,20|2026-03-07 13:00,2026-03-07 17:00,20",
        "03-07 40"
    )]
    [InlineData("date,start,slots|2026-03-07,09:00,20|2026-03-07,9 am,20", "03-07 20")]
    [InlineData("date,start,slots,status|2026-03-07,09:00,20,open|2026-03-07,13:00,30,cancelled", "03-07 open 20")]
    [InlineData("date,start,slots,status|2026-03-07,09:00,20,open|2026-03-07,,,closed", "03-07 closed 20")]
    [InlineData("date,start,end,status|2026-03-07,18:00,20:00,cancelled", "")]
    [InlineData("date,start,end,status|2026-03-07,09:00,17:00,cancelled", "03-07 closed")]
    [InlineData("date,until,start,slots|2026-03-07,2026-03-08,09:00,40|2026-03-08,,,10", "03-07 40, 03-08 10")]
    [InlineData("date,until,start,slots|2026-03-07,2026-03-08,,40|2026-03-08,,09:00,10", "03-07 40, 03-08 10")]
    [InlineData("date,slots,|2026-03-07,20,bring ID", "03-07 20")]
    public async Task The_sessions_of_a_date_add_up(string rows, string dates)
    {
        await Api.AddRecipient("r");

        await Import("availability", rows.Replace('|', '\n'), "recipientId=r").Ok();

        Assert.Equal(dates, await DatesOf("r"));
    }

    [Fact]
    public async Task The_sessions_of_a_new_drive_add_up_too()
    {
        const string File = """
            id,lat,lon,date,start,end,slots
            r,18.5,73.8,2026-03-07,09:00,12:00,20
            r,18.5,73.8,2026-03-07,13:00,17:00,20
            """;

        await Import("recipients", File).Ok();

        Assert.Equal("03-07 open 40", await DatesOf("r"));
    }

    [Fact]
    public async Task A_status_does_not_reopen_what_an_operator_closed()
    {
        const string File = "id,date,status\nr,2026-03-07,scheduled\nr,2026-03-08,scheduled";
        await Api.AddRecipient("r");
        await Import("availability", File.Replace("scheduled", "closed")).Ok();
        await Api.Put("/recipients/r/availability", new[] { new { date = "2026-03-07", available = false } }).Ok();

        await Import("availability", File).Ok();

        Assert.Equal("03-07 closed, 03-08 open", await DatesOf("r"));
    }

    [Theory]
    [InlineData("Active", "no", "ignore=Active")]
    [InlineData("Cancellation Reason", "flood", "ignore=Cancellation Reason")]
    [InlineData("Notes", "Closed for repairs", "ignore=Notes")]
    [InlineData("", "cancelled", "Give the column a header")]
    public async Task A_column_that_may_close_a_date_is_not_passed_over(string header, string cell, string advice)
    {
        await Api.AddRecipient("r");

        await Import("availability", $"id,date,slots,{header}\nr,2026-03-07,20,{cell}", "onError=skip")
            .Refused(HttpStatusCode.UnprocessableEntity, advice);

        Assert.Empty(await DatesOf("r"));
    }

    [Theory]
    [InlineData("r,2026-03-07,,-5", "outside the range")]
    [InlineData("r,2026-03-07,2026-03-06,5", "is before")]
    [InlineData("r,2026-03-07,2199-03-06,5", "limit is 731")]
    [InlineData("r,2026-03-07,9999-12-31,5", "not a date")]
    [InlineData("r,2026-03-02,2026-03-09,5", "also in row 2, with other values")]
    public async Task A_bad_value_is_named_and_nothing_is_stored(string row, string cause)
    {
        await Api.AddRecipient("r");

        await Import("availability", $"recipientId,date,until,slots\nr,2026-03-01,2026-03-03,9\n{row}")
            .Refused(HttpStatusCode.UnprocessableEntity, cause);

        Assert.Empty(await DatesOf("r"));
    }

    [Theory]
    [InlineData("availability", "id,date,slots\nfilled,2026-03-07,")]
    [InlineData("recipients", "id,slots\nfilled,")]
    public async Task Lowering_slots_below_what_is_filled_warns(string what, string file)
    {
        await Api.AddRecipient("filled");
        await Service.Execute(
            "INSERT INTO visit_tallies (recipient_id, date, expected, notifications, meaningful_actions, largest) "
                + "VALUES ('filled', '2026-03-07', 12.5, 100, 0, 0.2) ON CONFLICT DO NOTHING"
        );

        var enough = await Import(what, file + "13").Ok();
        var lowered = await Import(what, file + "12").Ok();
        var again = await Import(what, file + "12").Ok();

        Assert.Equal([0, 1, 0], new[] { enough, lowered, again }.Select(report => report.Count("warningCount")));
        Assert.Equal([2], RowsOf(lowered, "warnings", "already fill 12.5 slots"));
    }
}
