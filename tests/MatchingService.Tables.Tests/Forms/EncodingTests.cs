using System.Text;
using MatchingService.Core;
using static MatchingService.Tables.Tests.Files;

namespace MatchingService.Tables.Tests.Forms;

public class EncodingTests
{
    private static readonly string PlainRows = string.Concat(Enumerable.Repeat("2,Agra\n", 20_000));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void The_encoding_is_told_from_the_bytes_and_named(string name, bool withMark)
    {
        foreach (var text in new[] { "id,city\n1,Zürich", """[{"id":1,"city":"Zürich"}]""" })
        {
            byte[] file = [.. withMark ? Named(name).GetPreamble() : [], .. Named(name).GetBytes(text)];

            Assert.Equal("Zürich", Places(file).Single().City);
            Assert.Equal(name, Rows(file, table => table.Encoding).Single(), ignoreCase: true);
        }
    }

    // The detector ranks some other code page first for each of these.
    [Theory]
    [InlineData("Zürich")]
    [InlineData("José")]
    [InlineData("Besançon")]
    [InlineData("Århus")]
    [InlineData("Peña")]
    public void A_single_accent_is_read_rightly_wherever_it_stands(string city)
    {
        string[] texts = [$"id,city\n1,{city}\n", $"id,city\n1,{city}\n{PlainRows}", $"id,city\n{PlainRows}1,{city}\n"];
        foreach (var text in texts)
        {
            Assert.Equal(city, Places(Utf8(text)).Single(row => row.Id == "1").City);
            Assert.Equal(city, Places(Named("windows-1252").GetBytes(text)).Single(row => row.Id == "1").City);
        }
    }

    [Fact]
    public void An_emoji_is_UTF8() => Assert.Equal("Zürich 🩸", Places(Utf8("id,city\n1,Zürich 🩸")).Single().City);

    [Theory]
    [InlineData("windows-1252", "L’Haÿ")]
    [InlineData("ks_c_5601-1987", "부산")]
    public void An_assumed_code_page_is_reported_and_a_named_one_is_not(string name, string city)
    {
        var file = Named(name).GetBytes($"id,city\n1,{city}");
        var warnings = new List<RowProblem>();

        Assert.Equal(city, Places(file, new() { Encoding = name, OnWarning = warnings.Add }).Single().City);
        Assert.Empty(warnings);
        Assert.Equal("windows-1252", Rows(file, table => table.Encoding, new() { OnWarning = warnings.Add }).Single());
        Assert.Contains("Windows-1252", Assert.Single(warnings).Message);
    }

    [Fact]
    public void One_garbled_cell_does_not_stop_a_large_file() =>
        Assert.Equal(20_001, Places([.. "id,city\n1,"u8, 0x8B, 0xA8, 0xAB, .. Utf8($"\n{PlainRows}")]).Count);

    [Theory]
    [InlineData("windows-1251", "Омск")]
    [InlineData("gbk", "哈尔滨 北京 上海")]
    [InlineData("shift_jis", "サッポロ")]
    [InlineData("utf-16", "Zürich")]
    [InlineData("utf-16BE", "Zürich")]
    public void Another_encoding_must_be_named(string name, string city)
    {
        var file = Named(name).GetBytes($"id,city\n1,{city}");

        Assert.Contains("'encoding'", Assert.Throws<BadInputException>(() => Places(file)).Message);
        Assert.Equal(city, Places(file, new() { Encoding = name }).Single().City);
    }

    [Theory]
    [InlineData("utf-8", "windows-1252")]
    [InlineData("utf-8", "utf-16")]
    [InlineData("utf-16", "utf-16BE")]
    [InlineData("utf-16BE", "windows-1251")]
    [InlineData("utf-32", "utf-16")]
    public void A_byte_order_mark_beats_a_named_encoding(string marked, string named)
    {
        byte[] file = [.. Named(marked).GetPreamble(), .. Named(marked).GetBytes("id,city\n1,Zürich")];
        var options = new TableOptions { Encoding = named };

        Assert.Equal("Zürich", Places(file, options).Single().City);
        Assert.Equal(marked, Rows(file, table => table.Encoding, options).Single(), ignoreCase: true);
    }

    [Fact]
    public void A_named_encoding_beats_the_detector() =>
        Assert.Equal("Ã©", Places(Utf8("id,city\n1,é"), new() { Encoding = "windows-1252" }).Single().City);

    [Theory]
    [InlineData("id,city\n1,São Paulo\n2,Zürich\n", "")]
    [InlineData("\uFEFFid,city\n1,", "\n")]
    [InlineData("id,city\n1,Москва\n{0}3,", "\n")]
    [InlineData("[{\"id\":\"", "\"}]", "utf-8")]
    public void A_byte_that_is_not_valid_is_refused_with_its_place(string before, string after, string name = null)
    {
        var start = Utf8(before.Replace("{0}", PlainRows));

        var refusal = Assert.Throws<BadInputException>(() =>
            Places([.. start, 0xE9, .. Utf8(after)], new() { Encoding = name })
        );

        Assert.StartsWith($"Byte {start.Length + 1} of the file is not valid utf-8", refusal.Message);
    }

    private static Encoding Named(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
}
