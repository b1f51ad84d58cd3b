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
    [InlineData("date,O-,A+,B+\n2026-03-01,4,9.7.,\n2026-03-02,2.5,9,")]
    [InlineData("""[{"O neg":2.5,"A pos":9}]""")]
    [InlineData("group,product,days\nO-,RBC,2.5\nO-,Cryo,30\nAB,Cryo,\nA+,,9\nall,,7")]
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

    [Theory]
    [InlineData("Stock Date", "2026-01-02", "later report")]
    [InlineData("Last Updated", "2026-01-02", "later report")]
    [InlineData("updated_at", "2026-01-02T08:00:00Z", "later report")]
    [InlineData("date,updated_at", "2026-03-02,2026-01-02", "later report")]
    [InlineData("Product", "plasma", "\"created\":1")]
    [InlineData("Component", "Cryoprecipitate", "was not stored")]
    [InlineData("Product", "LDRC", "no known product")]
    [InlineData("AB", "4", "ignore=AB")]
    [InlineData("Counted", "2026-01-02", "ignore=Counted")]
    [InlineData("Inventory Week", "1", "map=reportedOn:Inventory Week")]
    [InlineData("Item", "Platelets", "ignore=Item")]
    public async Task An_old_figure_or_another_product_leaves_todays_red_cells(
        string headers,
        string cells,
        string said
    )
    {
        await Service.Execute("DELETE FROM stock");
        await Import("stock", "group,days\nO-,2").Ok();

        var answer = await Import("stock", $"group,days,{headers}\nO-,30,{cells}");

        Assert.Contains(said, answer.Text);
        Assert.Equal(["default 0 2 2026-03-02"], await Stock());
    }

    [Fact]
    public async Task A_typing_error_refuses_the_latest_report_and_is_named_in_an_earlier_one()
    {
        const string Log =
            "date,O-\n2026-02-20,5\n2026-02-21,55\n2026-02-22,5\n2026-02-23,6\n2026-02-24,5\n2026-02-25,5.1.";
        await Service.Execute("DELETE FROM stock");

        await Import("stock", Log).Refused(HttpStatusCode.UnprocessableEntity, "Row 7, column 'O-'");
        var report = await Import("stock", $"{Log}\n2026-03-02,4").Ok();

        Assert.Equal([3, 7], RowsOf(report, "warnings"));
        Assert.Equal(["default 0 4 2026-03-02"], await Stock());
    }

    [Fact]
    public async Task Englands_published_stock_loads_and_its_typing_errors_are_named()
    {
        var lines = await File.ReadAllLinesAsync(SharedFiles.Require("data/england-days-of-stock.csv"));
        var untilToday = lines.Skip(1).TakeWhile(line => !line.StartsWith("2026-03", StringComparison.Ordinal));
        await Service.Execute("DELETE FROM stock");

        var report = await Import("stock", string.Join('\n', untilToday.Prepend(lines[0]))).Ok();

        Assert.Equal((8, 0, 0), Counts(report));
        Assert.Equal([105, 611, 612, 613, 713, 900, 901, 902], RowsOf(report, "warnings"));
    }

    private Task<List<string>> Stock() =>
        Service.Query<string>(
            "SELECT concat_ws(' ', region_id, blood_type, days, reported_on) FROM stock WHERE product = 'whole' ORDER BY 1"
        );
}
