using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Access;

namespace MatchingService.Api.Tests.Engine.Imports.Donors;

public class RuleColumnTests(ImportTest.OneService shared) : ImportTest(shared)
{
    [Theory]
    [InlineData("Gender", "M", "sex", "\"male\"")]
    [InlineData("Sex", "f", "sex", "\"female\"")]
    [InlineData("Gender", "Other", "sex", "null")]
    [InlineData("DOB", "03/04/1990", "birthYear", "1990")]
    [InlineData("Date of Birth", "31-Dec-68", "birthYear", "1968")]
    [InlineData("Date of Birth", "1900-01-01", "birthYear", "null")]
    [InlineData("DOB", "03/04/1990", "birthDate", "null")]
    [InlineData("DOB", "23/04/1990", "birthDate", "\"1990-04-23\"")]
    [InlineData("birthDate", "31-Dec-45", "birthDate", "\"1945-12-31\"")]
    [InlineData("Born", "18264", "birthDate", "\"1950-01-01\"")]
    [InlineData("Born", "May 1990", "birthDate", "null")]
    [InlineData("DOB", "0000-00-00", "birthYear", "null")]
    [InlineData("Undeliverable", "yes", "unreachable", "true")]
    [InlineData("Year of Birth", "1975.0", "birthYear", "1975")]
    [InlineData("Days between notifications", "30", "k", "30")]
    [InlineData("K", "neg", "k", "null")]
    [InlineData("Max distance (miles)", "10", "radiusKm", "16.09344")]
    [InlineData("Available days", "Fri-Sun", "visitWeekdays", """["fri","sat","sun"]""")]
    [InlineData("Emergency appeals", "Y", "urgentAppeals", "true")]
    [InlineData("Work Lat,Work Lon", "18.6,73.7", "otherPlaces", """[{"latitude":18.6,"longitude":73.7}]""")]
    [InlineData(
        "otherPlaces",
        "\"18,6 73,7; 19 74\"",
        "otherPlaces",
        """[{"latitude":18.6,"longitude":73.7},{"latitude":19,"longitude":74}]"""
    )]
    public async Task A_usual_spelling_is_read_and_a_later_list_without_it_keeps_it(
        string header,
        string cell,
        string field,
        string expected
    )
    {
        await Import("donors", $"id,lat,lon,{header}\nd,18.5,73.8,{cell}\n").Ok();
        await Import("donors", "id,lat,lon\nd,18.5,73.8\n").Ok();

        var stored = (await Api.Get("/donors/d").Ok())[field];
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), stored), $"{field} is {stored}");
    }

    [Theory]
    [InlineData("k", "1.5", "whole number")]
    [InlineData("radiusKm", "-2", "range")]
    [InlineData("visitWeekdays", "sometimes", "sometimes")]
    [InlineData("otherPlaces", "1 2;3 4;5 6", "at most 2")]
    [InlineData("Work Lat,Work Lon", "18.6,", "both")]
    [InlineData("birthYear", "2062", "year of birth")]
    [InlineData("DOB", "2026-11-30", "in the future")]
    [InlineData("DOB", "young", "year of birth")]
    [InlineData("DOB,birthYear", "1990-05-17,1991", "not that of")]
    public async Task A_wish_that_cannot_be_read_refuses_the_file(string header, string cell, string cause)
    {
        var answer = await Import("donors", $"id,lat,lon,{header}\nd,18.5,73.8,{cell}\n");

        Assert.Equal(HttpStatusCode.UnprocessableEntity, answer.Status);
        Assert.Equal([2], RowsOf(answer.Json, "errors", cause));
        Assert.Empty(await DonorIds());
    }

    [Fact]
    public async Task A_date_of_birth_is_never_quoted_and_goes_with_its_donor()
    {
        var report = await Import(
                "donors",
                "id,lat,lon,DOB\nd,18.5,73.8,1990-07-23\nshifted,18.5,1985-11-19,\n",
                "onError=skip"
            )
            .Ok();

        Assert.Equal([3], RowsOf(report, "errors"));
        Assert.DoesNotContain("11-19", report.ToJsonString());
        Assert.Single(await Service.AllRows(), row => row.Contains("1990-07-23"));
        await Api.Delete("/donors/d").Ok();
        Assert.DoesNotContain(await Service.AllRows(), row => row.Contains("1990-07-23"));
    }

    [Fact]
    public async Task The_column_settles_a_birthday_and_only_another_year_clears_it()
    {
        async Task<IEnumerable<string>> Births() =>
            (await Api.List("/donors")).Select(donor => $"{donor["birthYear"]} {donor["birthDate"]}");
        await Import("donors", "id,lat,lon,DOB\na,1,2,03/04/1990\nb,1,2,12/31/1980\nc,1,2,1/1/1970").Ok();

        await Import("donors", "id,birthYear\na,1990\nb,1981").Ok();
        await Api.Put("/donors/c", new { birthYear = 1971 }).Ok();
        Assert.Equal(["1990 1990-03-04", "1981 ", "1971 "], await Births());

        await Api.Put("/donors/a", """{"birthDate": null}""").Ok();
        await Api.Put("/donors/b", new { birthDate = "1982-02-03" }).Ok();
        await Api.Put("/donors/c", new { birthDate = "1982-02-03", birthYear = 1971 })
            .Refused(HttpStatusCode.BadRequest, "year of birthDate");
        Assert.Equal(["1990 ", "1982 1982-02-03", "1971 "], await Births());
    }

    [Fact]
    public async Task Products_are_read_in_lists_of_recipients_and_in_donation_logs()
    {
        await Import(
                "recipients",
                "id,lat,lon,Product\na,1,2,Whole Blood\nb,1,2,apheresis platelets\nc,1,2,FFP\nd,1,2,\n"
            )
            .Ok();
        await Import("donors", "id,lat,lon\nlogged,1,2\n").Ok();
        await Import(
                "feedback",
                "Donor No,Donation Date,Donation Type\nlogged,2026-01-05,Plasmapheresis\nlogged,2026-02-05,Whole Blood (WB)\n",
                "action=donation"
            )
            .Ok();

        Assert.Equal(
            ["whole", "platelets", "plasma", "whole"],
            (await Api.List("/recipients")).Select(one => one.Text("product"))
        );
        Assert.Equal(
            ["plasma", "whole"],
            await Service.Query<string>("SELECT kind FROM donations WHERE donor_id = 'logged' ORDER BY date")
        );
        Assert.Equal(
            [2],
            RowsOf((await Import("recipients", "id,lat,lon,product\ne,1,2,marrow\n")).Json, "errors", "marrow")
        );
    }
}
