using System.IO.Compression;
using ClosedXML.Excel;
using MatchingService.Core;
using static MatchingService.Tables.Tests.Files;

namespace MatchingService.Tables.Tests.Forms;

public class WorkbookTests
{
    [Fact]
    public void The_table_is_found_behind_a_cover_sheet_and_below_a_title()
    {
        var file = Workbook(book =>
        {
            book.AddWorksheet("Read me").Cell("A1").Value = "Donors of 2026";
            var sheet = book.AddWorksheet("Donors");
            sheet.Cell("B1").Value = "Donors";
            sheet
                .Cell("B3")
                .InsertData(
                    new object[][]
                    {
                        ["ID", "Lat", "Value"],
                        [7, 12.345, new DateTime(2026, 4, 3)],
                        ["08", "12,5", XLError.NoValueAvailable],
                    }
                );
            sheet.Cell("B4").Style.NumberFormat.Format = "000";
        });

        Assert.Equal(
            [(4, "007", 12.345, new DateOnly(2026, 4, 3)), (5, "08", 12.5, null)],
            Rows(file, table =>
                (
                    table.Row,
                    table.Text(table.Header.Find(Id)),
                    table.Latitude(table.Header.Find(Column.Latitude)),
                    table.Date(table.Header.Find(Value))
                )
            )
        );
    }

    [Fact]
    public void A_second_sheet_of_rows_is_reported_and_can_be_chosen()
    {
        var file = Workbook(book =>
        {
            book.AddWorksheet("North").Cell("A1").InsertData(new object[][] { ["id", "city"], [1, "Agra"] });
            book.AddWorksheet("South").Cell("A1").InsertData(new object[][] { ["id", "city"], [2, "Kochi"] });
        });
        var warnings = new List<RowProblem>();

        Assert.Equal("Agra", Places(file, new() { OnWarning = warnings.Add }).Single().City);
        Assert.Contains("'South' was not", Assert.Single(warnings).Message);
        Assert.Equal("Kochi", Places(file, new() { Sheet = "south" }).Single().City);
    }

    [Fact]
    public void Settling_an_ambiguous_date_does_not_disturb_the_rows()
    {
        var rows = Enumerable.Range(0, 3000).Select(id => new object[] { id, id < 2999 ? "03/04/2026" : "13/04/2026" });
        var file = Workbook(book => book.AddWorksheet().Cell("A1").InsertData(rows.Prepend(["id", "value"])));

        Assert.Equal(
            Enumerable.Range(0, 3000).Select(id => (id, 4)),
            Rows(file, table => ((int)table.Number(0), table.Date(1).Value.Month))
        );
    }

    [Theory]
    [InlineData("xl/sharedStrings.xml", "more than 64 MiB")]
    [InlineData("xl/worksheets/sheet1.xml", "more than 1073741824 bytes")]
    public void A_workbook_that_unpacks_too_far_is_refused_unread(string part, string cause)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            zip.CreateEntry("xl/workbook.xml");
            zip.CreateEntry(part);
        }

        // The last entry of the central directory declares its unpacked size 24 bytes in.
        var file = bytes.ToArray();
        BitConverter
            .GetBytes(part.Contains("sheet1") ? 1025 << 20 : 65 << 20)
            .CopyTo(file, file.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24);

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Places(file)).Message);
    }

    [Fact]
    public void A_cut_workbook_is_called_damaged() =>
        Assert.Contains(
            "damaged",
            Assert.Throws<BadInputException>(() => Places(Workbook(book => book.AddWorksheet())[..2000])).Message
        );
}
