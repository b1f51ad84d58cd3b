using System.Net;

namespace MatchingService.Api.Tests.Engine.Imports.Donors;

public class DeferralImportTests(ImportTest.OneService shared) : ImportTest(shared)
{
    private const string ForGood = "infinity";

    [Theory]
    [InlineData("Permanently Deferred", "Yes", "No", ForGood)]
    [InlineData("Deferred Till", "2027-01-31", "N/A", "2027-01-31")]
    [InlineData("Deferral End Date (dd/mm/yyyy)", "31/01/2027", "0000-00-00", "2027-01-31")]
    [InlineData("Next Eligible Date", "2026-04-01", "now", "2026-03-31")]
    [InlineData("Eligible", "1 April 2026", "1", "2026-03-31")]
    [InlineData(
        "Next Eligible,Deferral Reason,Last Donation On",
        "2025-04-01,low Hb,Never",
        ",,0000-00-00",
        "2025-03-31"
    )]
    [InlineData("Status", "Blocklisted", "Active", ForGood)]
    [InlineData("Eligible,Next Eligible Date", "no,2026-04-01", "yes,", "2026-03-31")]
    [InlineData("Donor Status,Deferred Until", "deferred,2024-04-01", "regular,", "2024-04-01")]
    [InlineData("Deferral Type,Deferred Until", "Permanent,2026-04-01", "none,", ForGood)]
    [InlineData("Deferred Until,Eligible From", "2026-05-01,2026-04-01", ",", "2026-05-01")]
    public async Task A_deferral_is_read_under_its_usual_names(string header, string bars, string clears, string until)
    {
        await Import("donors", $"id,lat,lon,{header}\na,18.5,73.8,{bars}\nb,18.5,73.8,{clears}").Ok();

        Assert.Equal([until, ""], [await DateOf("a"), await DateOf("b")]);
    }

    [Theory]
    [InlineData("31/12/99", "2099-12-31", true)]
    [InlineData("31-Dec-50", "2050-12-31", true)]
    [InlineData("13/12/24", "2024-12-13", false)]
    [InlineData("27-03-15", "2015-03-27", true)]
    [InlineData("1999-12-31", "1999-12-31", true)]
    [InlineData("03/04/2027", "2027-04-03", true)]
    [InlineData("9999-12-31", ForGood, false)]
    [InlineData("9999-12-31T23:59:59.9999999Z", ForGood, false)]
    [InlineData("12/31/9999", ForGood, false)]
    [InlineData("Indefinite", ForGood, false)]
    [InlineData("31/02/2027", ForGood, true)]
    [InlineData("ask doctor", ForGood, true)]
    [InlineData("unknown", ForGood, true)]
    [InlineData("#REF!", ForGood, true)]
    public async Task A_bar_is_never_read_as_shorter_than_it_may_be(string cell, string until, bool warns)
    {
        var report = await Import("donors", $"id,lat,lon,Deferred Till,pausedUntil\na,18.5,73.8,{cell},{cell}").Ok();

        Assert.Equal([until, until], [await DateOf("a"), await DateOf("a", "paused_until")]);
        Assert.Equal(warns ? 2 : 0, report.Count("warningCount"));
    }

    [Theory]
    [InlineData("On Hold", "yes", "map=isDeferred:On Hold")]
    [InlineData("HIV Result", "positive", "map=isEligible:HIV Result")]
    [InlineData("Next Donation", "2027-01-01", "map=nextEligibleOn:Next Donation")]
    [InlineData("Status", "pending review", "map=isEligible:Status")]
    [InlineData("Remarks", "Deferred for low Hb", "map=isEligible:Remarks")]
    [InlineData("Category", "blocked", "map=isEligible:Category")]
    public async Task What_might_bar_refuses_the_file_until_it_is_named(string header, string cell, string map)
    {
        var file = $"id,lat,lon,{header}\na,18.5,73.8,{cell}";

        await Import("donors", file, "onError=skip")
            .Refused(HttpStatusCode.UnprocessableEntity, map, $"ignore={header}");
        await Import("donors", file, $"ignore={header}").Ok();
        Assert.Null((await Api.Get("/donors/a").Ok())["deferredUntil"]);
        await Import("donors", file, map).Ok();

        Assert.NotNull((await Api.Get("/donors/a").Ok())["deferredUntil"]);
    }

    [Fact]
    public async Task One_value_can_be_ignored_while_the_rest_of_its_column_holds()
    {
        await Import("donors", "id,lat,lon,Status\na,18.5,73.8,Gold\nb,18.5,73.8,withdrawn", "ignore=Status:gold").Ok();

        Assert.Equal("", await DateOf("a"));
        Assert.Equal(["b"], await OptedOut());
    }

    [Fact]
    public async Task Harmless_columns_are_passed_over()
    {
        var report = await Import(
                "donors",
                "id,lat,lon,Blood Bank,Household,Marital Status,State,Name,Notes,Last Donation Site\n"
                    + "a,18.5,73.8,Urban,3,married,Goa,Ana Deferrari,non-reactive and not deferred,Pune"
            )
            .Ok();

        Assert.Equal((7, 0), (report.Items("ignoredColumns").Count, report.Count("warningCount")));
    }

    [Fact]
    public async Task A_list_never_shortens_a_deferral()
    {
        await Import("donors", "id,lat,lon,deferredUntil\na,18.5,73.8,2027-01-01\nb,18.5,73.8,permanent").Ok();

        var report = await Import("donors", "id,Eligible,deferredUntil\na,yes,2026-01-01\nb,yes,").Ok();

        Assert.Equal(["2027-01-01", ForGood], [await DateOf("a"), await DateOf("b")]);
        Assert.Equal([3], RowsOf(report, "warnings", "stays so"));
    }

    [Theory]
    [InlineData("a,91,73.8,Pune,2027-01-01", "2027-01-01")]
    [InlineData("A,91,73.8,Pune,2027-01-01", "2027-01-01")]
    [InlineData("a,18.5,73.8,Pune, Maharashtra,2027-01-01", "2027-01-01")]
    [InlineData("a,18.5,73.8,Pune, Maharashtra,N/A", "")]
    [InlineData("a,18.5,73.8,Pune, Maharashtra,soon", ForGood)]
    [InlineData("a,18.5,73.8,Pune,\na,18.5,73.8,Pune,2027-01-01", "2027-01-01")]
    public async Task A_skipped_row_still_defers_its_donor(string rows, string until)
    {
        await Import("donors", "id,lat,lon\na,18.5,73.8").Ok();

        var report = await Import("donors", $"id,lat,lon,city,Deferred Till\n{rows}", "onError=skip").Ok();

        Assert.Equal((1, until), (report.Count("rejected"), await DateOf("a")));
    }

    [Fact]
    public async Task A_bar_waits_for_a_donor_who_is_erased_or_not_yet_stored()
    {
        await Import("donors", "id,lat,lon\nerased,18.5,73.8").Ok();
        await Api.Delete("/donors/erased").Ok();

        Assert.Equal(1, (await Import("donors", "id,optedOut\nerased,yes").Ok()).Count("erased"));
        await Import("donors", "id,optedOut\nlater,yes\ntypo,nno", "onError=skip").Ok();
        Assert.Empty(await DonorIds());
        await Import("donors", "id,lat,lon\nlater,18.5,73.8\ntypo,18.5,73.8").Ok();
        await Api.AddDonor("erased");

        Assert.Equal(["erased", "later"], await OptedOut());
    }

    [Fact]
    public async Task An_unreadable_answer_in_a_skipped_row_opts_a_stored_donor_out()
    {
        await Import("donors", "id,lat,lon\na,18.5,73.8").Ok();

        await Import("donors", "id,optedIn\na,nope", "onError=skip").Ok();

        Assert.Equal(["a"], await OptedOut());
    }
}
