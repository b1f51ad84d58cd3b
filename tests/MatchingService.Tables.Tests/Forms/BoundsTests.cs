using System.IO.Compression;
using MatchingService.Core;
using MatchingService.Tables.Forms;
using static MatchingService.Tables.Tests.Files;

namespace MatchingService.Tables.Tests.Forms;

public class BoundsTests
{
    [Theory]
    [InlineData("<row><c><v>", "xxxxxxxxxx", "takes more than 8 MiB")]
    [InlineData("<row>", "<c r='A1'/>", "takes more than 8 MiB")]
    [InlineData("<a b='", "xxxxxxxxxx", "takes more than 8 MiB")]
    [InlineData("", "<mergeCell/>", "1000000 styles and merged ranges")]
    [InlineData("", "<a>", "100 levels")]
    public void A_sheet_that_would_be_held_in_memory_is_refused(string start, string piece, string cause)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            zip.CreateEntry("xl/workbook.xml");
            using var sheet = zip.CreateEntry("xl/worksheets/sheet1.xml", CompressionLevel.Fastest).Open();
            sheet.Write(Utf8($"<worksheet>{start}{string.Concat(Enumerable.Repeat(piece, 1_000_001))}"));
        }

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Places(bytes.ToArray())).Message);
    }

    [Theory]
    [InlineData("RRULE:FREQ=DAILY;COUNT=10")]
    [InlineData("DURATION:P10D")]
    public void Each_date_of_a_calendar_counts_towards_its_limit(string tenDays)
    {
        var file = Utf8(
            $"BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20260310T000000\n{tenDays}\nEND:VEVENT\nEND:VCALENDAR"
        );
        var options = new TableOptions { CalendarFrom = new(2026, 3, 2), CalendarOfHolidays = true };

        Assert.Equal(HeldForm.Calendar, FileForm.Guess(new MemoryStream(file)));
        Assert.NotEmpty(Rows(file, table => table.Row, options with { MaxCalendarDates = 10 }));
        var refusal = Assert.Throws<BadInputException>(() => Open(file, options with { MaxCalendarDates = 9 }));
        Assert.Contains("more than 9 dates", refusal.Message);
    }
}
