using System.Net;

namespace MatchingService.Api.Tests.Engine.Imports;

public class StockImportTests(ImportTest.OneService shared) : ImportTest(shared)
{
    [Theory]
    [InlineData("region,bloodType,days\ndefault,O-,2.5\ndefault,A+,9")]
    [InlineData("Blood Group;Days of Stock\nO neg;2,5\nA +ve;9")]
    [InlineData("""{"O-":2.5,"A+":9}""")]
    [InlineData("""{"O-":{"days":2.5},"A+":{"days":9}}""")]
    [InlineData("date,group,days\n2026-03-02,O-,2.5\n2026-03-01,O-,4\n2026-03-02,A+,9")]
    public async Task Stock_is_stored_as_of_today(string file)
    {
        await Service.Execute("DELETE FROM stock");

        Assert.Equal((2, 0, 0), Counts(await Import("stock", file).Ok()));
        Assert.Equal(["default 0 2.5 2026-03-02", "default 3 9 2026-03-02"], await Stock());
    }

    [Fact]
    public async Task A_later_file_changes_only_its_own_groups_and_an_older_report_changes_nothing()
    {
        await Service.Execute("DELETE FROM stock");
        await Api.Put("/regions/north", new { }).Ok();
        await Import("stock", "bloodType,days\nO-,2\nO+,3\nA-,4", "region=north").Ok();

        var report = await Import("stock", "bloodType,days,date\nO-,5,\nO+,6,2026-02-01", "region=north").Ok();

        Assert.Equal(["north 0 5 2026-03-02", "north 1 3 2026-03-02", "north 2 4 2026-03-02"], await Stock());
        Assert.Equal([3], RowsOf(report, "warnings", "later report"));
    }

    [Theory]
    [InlineData("default,C+,2,", "not a blood group")]
    [InlineData("default,O-,-1,", "outside the range")]
    [InlineData("default,O-,,", "missing")]
    [InlineData("nowhere,O-,2,", "no region 'nowhere'")]
    [InlineData(",O-,2,", "missing")]
    [InlineData("default,A pos,2,", "duplicate of row 2")]
    [InlineData("default,O-,2,2026-03-03", "in the future")]
    public async Task A_bad_value_is_named_and_nothing_is_stored(string row, string cause)
    {
        await Service.Execute("DELETE FROM stock");

        await Import("stock", $"region,bloodType,days,date\ndefault,A+,9,\n{row}")
            .Refused(HttpStatusCode.UnprocessableEntity, cause);

        Assert.Empty(await Stock());
    }

    private Task<List<string>> Stock() =>
        Service.Query<string>("SELECT concat_ws(' ', region_id, blood_type, days, reported_on) FROM stock ORDER BY 1");
}
