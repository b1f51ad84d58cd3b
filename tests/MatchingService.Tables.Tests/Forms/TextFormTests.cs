using MatchingService.Core;
using static MatchingService.Tables.Tests.Files;

namespace MatchingService.Tables.Tests.Forms;

public class TextFormTests
{
    private static readonly (string, string, double?, double?)[] Expected =
    [
        ("007", "São Paulo", -23.55, -46.633),
        ("8", "Zürich", 47.376, 8.5),
    ];

    [Theory]
    [InlineData("id,city,latitude,longitude\r\n007,São Paulo,-23.55,-46.633\r\n8,Zürich,47.376,8.5")]
    [InlineData("id,city,latitude,longitude\r007,São Paulo,-23.55,-46.633\r8,Zürich,47.376,8.5\r\x1A")]
    [InlineData("id;city;latitude;longitude\n007;São Paulo;-23,55;-46,633\n8;Zürich;47,376;8,5\n")]
    [InlineData("sep=|\nid|city|latitude|longitude\n007|São Paulo|-23.55|-46.633\n8|Zürich|47.376|8.5\n")]
    [InlineData("id\tcity\tlat\tlng\n007\tSão Paulo\t\u221223.55\t46.633 W\n8\tZürich\t47.376°\t8°30'E\n")]
    [InlineData("  id  city lat  lon\n 007 \"São Paulo\"  -23.55 -46.633 \n   8 Zürich\t47.376 8.5\n")]
    [InlineData(
        "Donors, by city\nCity,all\n,,,\n Donor_ID , CITY ,Latitude (deg),Long.,,\n\n007 , \"São Paulo\" ,-23.55,-46.633,,\n,,,\n8,Zürich\u00A0,47.376,8.5,,\n"
    )]
    [InlineData(
        "\"id\",\"city\",\"lat\",\"lon\"\n=\"007\",\"São Paulo\",\"-23,55\",\"-46,633\"\n\"id\",\"city\",\"lat\",\"lon\"\n8,Zürich,\"47,376\",\"8,5\"\n"
    )]
    [InlineData(
        "```csv\nid,city,lat,lon\n,,-,-\n# checked in 2026\n007,São Paulo,-23.55,-46.633\n8,Zürich,４７．３７６,8.5\nTotal:,,23.826,-38.133\n```\n"
    )]
    [InlineData(
        "| id | city | lat | lon |\n|---|---|--:|--:|\n| 007 | São Paulo | -23.55 | -46.633 |\n| 8 | Zürich | 47.376 | 8.5 |\n"
    )]
    [InlineData(
        """[{"id":"007","city":"São Paulo","lat":-23.55,"lon":-46.633},{"lon":"8.5","lat":47.376,"city":"Z\u00fcrich","id":8.0},]"""
    )]
    [InlineData(
        """{"tags":["a"],"items":[{"id":"007","city":"São Paulo","lat":-23.55,"lon":-46.633},{"id":8,"city":"Zürich","lat":47.376,"lon":8.5}],"next":null}"""
    )]
    [InlineData(
        """
            {"id":"007","city":"São Paulo","lat":-23.55,"lon":-46.633,"gifts":[{"ml":450}]}

            {"id":8,"city":"Zürich","lat":47.376,"lon":8.5}
            """
    )]
    [InlineData(
        """
            {"type":"FeatureCollection","features":[
              {"type":"Feature","id":1,"geometry":{"type":"Point","coordinates":[-46.633,-23.55,760]},"properties":{"id":"007","city":"São Paulo"}},
              {"type":"Feature","properties":{"city":"Zürich"},"id":8,"geometry":{"coordinates":[8.5,47.376],"type":"Point"}}]}
            """
    )]
    public void A_file_as_people_save_it_reads_like_a_clean_one(string file) =>
        Assert.Equal(Expected, Places(Utf8(file)));

    [Fact]
    public void Rows_are_numbered_as_a_spreadsheet_shows_them() =>
        Assert.Equal([4, 6], Rows(Utf8("Title\n\nid,city\n1,\"two\nlines\"\n\n2,b\n"), table => table.Row));

    [Fact]
    public void Json_rows_are_numbered_by_line_or_by_place_in_the_list()
    {
        Assert.Equal([1, 3], Rows(Utf8("{\"id\":1}\n\n{\"id\":2}\n"), table => table.Row));
        Assert.Equal([1, 2], Rows(Utf8("[\n\n{\"id\":1},\n\n{\"id\":2}]"), table => table.Row));
    }

    [Theory]
    [InlineData("id,city,\n1,Pune,call first\n2,Agra,\n")]
    [InlineData("id,city,,\n1,Pune,,7\n2,Agra\n")]
    [InlineData("id,city\n1,Pune,call first\n2,Agra,\n")]
    public void A_last_column_with_no_header_is_passed_over(string file) =>
        Assert.Equal(["Pune", "Agra"], Places(Utf8(file)).Select(row => row.City));

    [Fact]
    public void A_quote_inside_a_cell_swallows_no_rows() =>
        Assert.Equal(
            ["5\" Road", "\"Old\" Town", "6\" Road"],
            Places(Utf8("id,city\n1,5\" Road\n2,\"Old\" Town\n3,6\" Road\n")).Select(row => row.City)
        );

    [Fact]
    public void Blanks_separate_quoted_cells_that_are_empty_or_hold_quotes_and_lines() =>
        Assert.Equal(
            [("1", null, 2.0, 3.0), ("4", "a \"b\"\nc", 5.0, 6.0)],
            Places(Utf8("id city lat lon\n1  \"\" 2 3\n4 \"a \"\"b\"\"\nc\" 5 6\n"))
        );

    [Theory]
    [InlineData("id,city\n1,\"Pune", "Row 2 opens a quote")]
    [InlineData("id,city\n1,\"Pune\n2,Agra\n", "Row 2 opens a quote")]
    [InlineData("id,city\n1,\"Pune\n2,\"Agra\"\n", "Row 2 opens a quote")]
    [InlineData("id,lat,lon\n1,12,5,77,5\n", "Row 2: The row has 5 cells and the header has 3")]
    [InlineData("id,lat,lon,\n1,12,77,5,\n", "Row 2: The row has 4 cells")]
    [InlineData("id,lat,lon\n1,12,77,5\n2,13,78,5\n", "Row 2: The row has 4 cells")]
    [InlineData("id lat lon\n1 12.5 77.5\n2 77.5\n", "Row 3: The row has 2 cells")]
    [InlineData("id,lat,Lat\n1,2,3\n", "'lat', 'Lat' could each be latitude")]
    [InlineData("name,town\na,b\n", "no column for id. Its columns are 'name', 'town'")]
    [InlineData("[{\"id\":1},\n{\"id\":2", "JSON cannot be read at line 2")]
    [InlineData("[{\"id\":1}]\n[{\"id\":2}]", "More JSON follows")]
    [InlineData("[{\"id\":1,\"id\":2}]", "gives 'id' twice")]
    [InlineData("[{\"id\":\"\\ud800\"}]", "not valid Unicode")]
    [InlineData("[{\"id\":1},7]", "Row 2: The record is not a JSON object")]
    [InlineData("{\"donors\":[{\"id\":1}],\"banks\":[{\"id\":2}]}", "'donors', 'banks'. Choose one")]
    [InlineData("{\"id\":1,\"geometry\":{\"type\":\"LineString\",\"coordinates\":[[1,2],[3,4]]}}", "not a point")]
    [InlineData("[{\"id\":[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]}]", "depth of 16")]
    [InlineData("<!DOCTYPE html><p>Sign in", "HTML or XML")]
    [InlineData("id,lat,lon\n1,2,3\nid,city,lon,lat\n4,a,5,6\n", "Row 3 is a second header")]
    [InlineData("[{\"id\":1,\"lat\":NaN}]", "write null")]
    [InlineData("%PDF-1.7", "is a PDF")]
    public void A_file_that_cannot_be_read_is_refused_with_its_cause(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Places(Utf8(file))).Message);

    [Theory]
    [InlineData("id,city\n1,", 'x', "", "longer than")]
    [InlineData("id,city\n1,", ',', "", "longer than")]
    [InlineData("id,city\n1,\"", '\n', "", "opens a quote")]
    [InlineData("[{\"id\":\"", 'x', "\"}]", "longer than")]
    public void An_endless_row_is_refused(string start, char filler, string end, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => Places(Utf8(start + new string(filler, 3 << 20) + end))).Message
        );

    [Fact]
    public void What_is_passed_over_is_reported()
    {
        var warnings = new List<RowProblem>();

        Assert.Equal("1", Places(Utf8("ID,Donor ID\n1,D-17\nTotal,1"), new() { OnWarning = warnings.Add }).Single().Id);
        Assert.Equal([(null, "Donor ID"), (3, null)], warnings.Select(warning => (warning.Row, warning.Column)));
    }

    [Fact]
    public void A_map_beats_a_header_of_the_same_name()
    {
        var file = Utf8("id, Sr No\n1,2\n");

        Assert.Equal(
            "2",
            Places(file, new() { Map = new Dictionary<string, string> { ["id"] = "sr no" } }).Single().Id
        );
        var refusal = Assert.Throws<BadInputException>(() =>
            Places(file, new() { Map = new Dictionary<string, string> { ["id"] = "Serial" } })
        );
        Assert.Contains("'Serial', which the file lacks", refusal.Message);
    }

    [Fact]
    public void The_transfusion_data_reads_as_it_is()
    {
        var rows = Rows(File.ReadAllBytes(SharedFiles.Require("data/transfusion.data")), table =>
            (Months: table.Number(0), Gave: table.Boolean(4))
        );

        Assert.Equal((748, 178), (rows.Count(row => row.Months >= 0), rows.Count(row => row.Gave == true)));
    }
}
