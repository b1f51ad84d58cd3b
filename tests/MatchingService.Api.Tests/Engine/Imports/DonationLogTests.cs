using System.Net;

namespace MatchingService.Api.Tests.Engine.Imports;

public class DonationLogTests(ImportTest.OneService shared) : ImportTest(shared)
{
    [Theory]
    [InlineData("Status", "Completed", "gave 2026-03-01")]
    [InlineData("Status", "No show", "")]
    [InlineData("Outcome", "Cancelled", "")]
    [InlineData("Status", "Booked", "")]
    [InlineData("Outcome", "Permanently deferred", "deferred infinity")]
    [InlineData("Status", "deceased", "out")]
    [InlineData("Status,Outcome", "Completed,Deferred", "deferred 2026-04-26")]
    [InlineData("Result,Deferred Until", "Deferred,2026-09-01", "deferred 2026-09-01")]
    [InlineData("Result,Deferred Until", "Donated,2026-09-01", "gave 2026-03-01 deferred 2026-09-01")]
    public async Task Only_real_donations_count_and_bars_bar(string headers, string cells, string stored)
    {
        await Api.AddDonor("d");

        await Log($"{headers}\nd,2026-03-01,{cells}").Ok();

        Assert.Equal(stored, await Stored());
    }

    [Theory]
    [InlineData("Status", "QNS", "ignore=Status:QNS")]
    [InlineData("Status", "Declined", "ignore=Status:Declined")]
    [InlineData("Outcome", "", "ignore=Outcome:blank")]
    [InlineData("Attended", "no", "map=outcome:Attended")]
    [InlineData("Donor Status", "withdrawn", "ignore=Donor Status")]
    [InlineData("Remarks", "no show", "ignore=Remarks")]
    [InlineData("Remarks", "deferred for low Hb", "ignore=Remarks")]
    public async Task What_is_unclear_refuses_the_file(string header, string cell, string advice)
    {
        await Api.AddDonor("d");

        await Log($"{header}\nd,2026-03-01,{cell}", "onError=skip").Refused(HttpStatusCode.UnprocessableEntity, advice);

        Assert.Equal("", await Stored());
    }

    [Theory]
    [InlineData("d,2026-03-01,", "ignore=Status:blank", "gave 2026-03-01")]
    [InlineData("d,someday,deceased", "onError=skip", "out")]
    [InlineData("D,,deceased", "", "out")]
    [InlineData("d,2026-03-01,deceased", "dryRun=true", "")]
    public async Task The_options_of_an_import_hold_for_outcomes(string row, string query, string stored)
    {
        await Api.AddDonor("d");

        await Log($"Status\n{row}", query).Ok();

        Assert.Equal(stored, await Stored());
    }

    [Fact]
    public async Task A_bar_waits_for_a_donor_who_is_not_loaded_yet()
    {
        await Log("Status\nd,2026-03-01,deceased").Ok();

        await Import("donors", "id,lat,lon\nd,18.5,73.8").Ok();

        Assert.Equal("out", await Stored());
    }

    [Fact]
    public async Task A_key_for_another_region_bars_nobody()
    {
        await Api.AddDonor("d");
        await Api.Put("/regions/north", new { }).Ok();
        using var north = await Access.AccessHarness.ClientFor(Service, "pipeline", "north");

        await north
            .Post(
                "/feedback/import?action=donation&onError=skip",
                "donor,date,status\nd,2026-03-01,deceased"u8.ToArray()
            )
            .Ok();

        Assert.Equal("", await Stored());
    }

    private Task<Answer> Log(string rest, string query = "") =>
        Import("feedback", $"Donor,Date,{rest}", $"action=donation&{query}");

    private async Task<string> Stored() =>
        Assert.Single(
            await Service.Query<string>(
                "SELECT concat_ws(' ', 'gave ' || reported_donation_on, 'deferred ' || deferred_until, "
                    + "CASE WHEN opted_out THEN 'out' END) FROM donors"
            )
        );
}
