using System.Text.Json;
using MatchingService.Core;
using static MatchingService.Tables.Tests.Files;

namespace MatchingService.Tables.Tests.Reading;

public class ReaderPropertyTests
{
    private static readonly string[] Pieces =
    [
        "\"",
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\r",
        "{",
        "}",
        "[",
        "]",
        ":",
        "\\",
        "\0",
        "é",
        "😀",
        "-",
        "+",
        ".",
        "/",
        "%",
        "°",
        "e",
        "T",
        "Z",
        "0",
        "1",
        "13",
        "234",
        "2026",
        "9999-12-31",
        "23:59",
        "Mar",
        "O",
        "null",
        "id",
        "\"geometry\":",
        "\"coordinates\":",
        "\"properties\":",
        "sep=",
        "=",
        "#N/A",
    ];

    [Theory]
    [InlineData(',', "\n")]
    [InlineData(';', "\r\n")]
    [InlineData('\t', "\r")]
    [InlineData('{', "\n")]
    public void Any_text_survives_a_file_longer_than_the_buffers(char separator, string lineEnd)
    {
        var random = new Random(separator);
        var cities = Enumerable.Range(0, 20_000).Select(_ => $"<{Noise(random, 8).Replace("\0", "")}>").ToList();
        var lines =
            separator == '{'
                ? cities.Select((city, id) => JsonSerializer.Serialize(new { id, city }))
                : cities
                    .Select((city, id) => $"{id}{separator}\"{city.Replace("\"", "\"\"")}\"")
                    .Prepend($"id{separator}city");

        var rows = Rows(Utf8(string.Join(lineEnd, lines)), table => (table.Row, table.Text(1)));

        Assert.Equal(cities.Select((city, id) => (id + (separator == '{' ? 1 : 2), city)), rows);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes_the_reader()
    {
        byte[][] samples =
        [
            Utf8("id,city,value\n1,\"a, b\",03/04/2026\n2,c,\"1,234\"\n"),
            Utf8("""[{"id":1,"value":"2026-03-04T10:00:00+05:30","a":{"b":[1,2]}},{"id":"2","value":1.5}]"""),
            Utf8("""{"features":[{"id":1,"geometry":{"coordinates":[1,2]},"properties":{"value":"O+"}}]}"""),
            Workbook(book =>
                book.AddWorksheet().Cell("A1").InsertData(new object[][] { ["id", "value"], [1, DateTime.UnixEpoch] })
            ),
        ];
        var random = new Random(1);
        var outcomes = Enumerable
            .Range(0, 4000)
            .Select(trial => Reads(Damage(samples[trial % samples.Length], random)))
            .ToList();

        Assert.InRange(outcomes.Count(read => read), 400, 3600);
    }

    [Fact]
    public void Any_cell_is_read_or_reported_as_any_type()
    {
        var random = new Random(2);
        var cells = Enumerable.Range(0, 30_000).Select(_ => new { id = 1, value = Noise(random, 6) });

        Assert.True(Reads(JsonSerializer.SerializeToUtf8Bytes(cells)));
    }

    private static string Noise(Random random, int most) =>
        string.Concat(random.GetItems(Pieces, random.Next(most + 1)));

    private static byte[] Damage(byte[] file, Random random)
    {
        var at = random.Next(file.Length);
        return random.Next(4) switch
        {
            0 => file[..at],
            1 => [.. file[..at], (byte)random.Next(256), .. file[(at + 1)..]],
            _ => [.. file[..at], .. Utf8(Noise(random, 3)), .. file[Math.Min(file.Length, at + random.Next(6))..]],
        };
    }

    private static bool Reads(byte[] file)
    {
        try
        {
            Rows(
                file,
                table =>
                    Enumerable
                        .Range(0, table.Header.Names.Count)
                        .Select(at =>
                            (
                                table.Text(at),
                                table.Number(at),
                                table.Count(at, 1e9),
                                table.Latitude(at),
                                table.Boolean(at),
                                table.Time(at),
                                table.BloodGroups(at)
                            )
                        )
                        .ToList(),
                new() { OnError = problem => Assert.NotNull(problem.Row) }
            );
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
    }
}
