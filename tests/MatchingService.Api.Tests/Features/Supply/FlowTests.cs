using System.Net;

namespace MatchingService.Api.Tests.Features.Supply;

public class FlowTests(SharedSandbox shared) : SupplyTest(shared)
{
    [Fact]
    public async Task A_later_file_keeps_the_figures_that_it_leaves_out()
    {
        await Import("flows", "date,bloodType,issued,expired\n2026-03-01,O-,4,1\n2026-03-01,all,9,1").Ok();
        await Import("flows", "Date;Blood Group;Component;Donations\n2026-03-01;O neg;RBC;0\n2026-03-01;O;Platelets;7")
            .Ok();
        await Import("flows", "date,O-,AB,total\n2026-03-01,5,,5\n2026-02-28,,2,2", "figure=issued").Ok();

        Assert.Equal(
            ["2026-02-28 AB whole 2  ", "2026-03-01 O platelets  7 ", "2026-03-01 O- whole 5 0 1"],
            await Flows("&limit=1")
        );
    }

    [Theory]
    [InlineData("2026-03-01,O-,-1,", "outside the range")]
    [InlineData("2026-03-03,O-,1,", "in the future")]
    [InlineData("2026-03-01,O-,1.310,", "decimalMark")]
    [InlineData("2026-03-01,C,1,", "not a blood group")]
    [InlineData("2026-03-01,O-,1,juice", "no known product")]
    [InlineData("2026-03-01,A pos,2,", "duplicate of row 2")]
    [InlineData(",O-,1,", "missing")]
    public async Task A_bad_row_is_named_and_nothing_is_stored(string row, string cause)
    {
        await Import("flows", $"date,bloodType,issued,product\n2026-03-01,A+,9,\n{row}")
            .Refused(HttpStatusCode.UnprocessableEntity, cause);

        Assert.Empty(await Flows());
    }

    [Theory]
    [InlineData("date,bloodType,count\n2026-03-01,O,1", "map=issued:")]
    [InlineData("date,O,A\n2026-03-01,1,1", "figure=issued")]
    [InlineData("date,bloodType,issued,item\n2026-03-01,O,1,Platelets", "ignore=item")]
    public Task A_file_whose_meaning_is_in_doubt_is_refused_with_advice(string file, string advice) =>
        Import("flows", file).Refused(HttpStatusCode.UnprocessableEntity, advice);

    [Fact]
    public async Task Malaysias_published_donations_and_holidays_load_as_they_are()
    {
        var lines = await File.ReadAllLinesAsync(SharedFiles.Require("data/malaysia-daily-donations.csv"));
        var untilToday = lines.Skip(1).Where(line => string.CompareOrdinal(line, Town.Date(0)) < 0).ToList();

        var report = await Import("flows", string.Join('\n', untilToday.Prepend(lines[0]))).Ok();
        await Import("holidays", await File.ReadAllTextAsync(SharedFiles.Require("data/malaysia-holidays.csv"))).Ok();

        Assert.Equal(untilToday.Count * 4 / 5, report.Count("created"));
        var items = (await Outlook()).Items();
        Assert.Equal(["O", "A", "B", "AB"], items.Select(item => item.Text("bloodType")).Distinct());
        Assert.All(items, item => Assert.InRange(item["collected"].Number("expected"), 5, 2000));
    }

    [Fact]
    public async Task Retention_keeps_the_flows_that_a_forecast_reads()
    {
        await using var service = await TestService.Sandbox(("Matching:RetentionDays", "30"));
        await service
            .Api.Post("/flows/import", "date,bloodType,issued\n2019-01-01,O,1\n2021-01-01,O,2"u8.ToArray())
            .Ok();

        await service.RunRetention();

        Assert.Equal("2021-01-01", Assert.Single(await service.Api.List("/flows")).Text("date"));
    }

    private async Task<IEnumerable<string>> Flows(string query = "") =>
        (await Api.List($"/flows?region={Region}{query}")).Select(flow =>
            $"{flow["date"]} {flow["bloodType"]} {flow["product"]} {flow["issued"]} {flow["collected"]} {flow["expired"]}"
        );
}
