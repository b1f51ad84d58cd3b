using System.Net;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Engine.Imports;

public class ImportColumnTests(ImportTest.OneService shared) : ImportTest(shared)
{
    private const string File = "Badge,Lat,Lng,Phone,attributes.visits,City\nd1,18.5,73.8,555,2,Pune\n";

    [Fact]
    public async Task A_report_says_how_each_column_was_read_and_which_fields_exist()
    {
        var report = await Import("donors", File, "dryRun=true&map=id:Badge&ignore=City").Ok();

        Assert.Equal(
            [
                ("Badge", "id", true),
                ("Lat", "latitude", true),
                ("Lng", "longitude", true),
                ("Phone", null, false),
                ("attributes.visits", null, true),
                ("City", null, false),
            ],
            ColumnsOf(report)
        );
        Assert.Contains("bloodType", report.Items("fields").Select(field => (string)field));
    }

    [Fact]
    public async Task A_file_that_lacks_a_required_column_still_has_its_columns_listed()
    {
        var answer = await Import("donors", File);

        Assert.Equal(HttpStatusCode.UnprocessableEntity, answer.Status);
        Assert.Equal([("Badge", null, false), ("Lat", "latitude", true)], ColumnsOf(answer.Json).Take(2));
        Assert.Contains("id", answer.Json.Items("fields").Select(field => (string)field));
    }

    [Fact]
    public async Task A_date_of_birth_that_is_taken_for_a_header_is_not_repeated()
    {
        var answer = await Import("donors", "d1,18.5,73.8,1990-05-17\nd2,18.5,73.8,1988-02-03\n");

        Assert.Equal(4, ColumnsOf(answer.Json).Count);
        Assert.DoesNotContain("05-17", answer.Text);
    }

    [Fact]
    public async Task A_refusal_lists_the_unclear_values_and_settling_them_keeps_the_columns_other_bars()
    {
        const string List = "id,lat,lon,Status\na,18,73,Left\nb,18,73,LEFT\nc,18,73,***\nd,18,73,withdrawn\n";

        var status = (await Import("donors", List)).Json.Items("columns")[^1];
        var report = await Import("donors", List, "values=Status:Left=withdrawn&ignore=Status:***").Ok();

        Assert.Equal(["Left", "***"], status.Items("unclearValues").Select(value => (string)value));
        Assert.True((bool)report.Items("columns")[^1]["bars"]);
        Assert.Equal([false, false, true, false], (await Api.List("/donors")).Select(donor => (bool)donor["optedIn"]));
    }

    private static List<(string, string, bool)> ColumnsOf(JsonNode report) =>
        report
            .Items("columns")
            .ConvertAll(column => (column.Text("header"), column.Text("field"), (bool)column["read"]));
}
