using System.Buffers;
using System.Globalization;
using CsvHelper;

namespace MatchingService.Api.Http;

/// <summary>
/// Writes a CSV answer in which users' text stays text in a spreadsheet, and numbers read back exactly.
/// </summary>
internal sealed class CsvDownload(Stream body) : IAsyncDisposable
{
    public const string ContentType = "text/csv; charset=utf-8";

    // A semicolon splits cells in many locales.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    // Excel needs the byte-order mark to read UTF-8.
    private readonly CsvWriter csv = CsvWriter.Create(
        body,
        new CsvWriterOptions { WriteByteOrderMark = true },
        leaveOpen: true
    );

    public ValueTask WriteRowAsync(IEnumerable<object?> cells)
    {
        foreach (var cell in cells)
        {
            var text = cell switch
            {
                string and ['=' or '+' or '-' or '@' or '\t' or '\r', ..] => $"'{cell}",
                bool flag => flag ? "true" : "false",
                float.NaN => null,
                _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
            };
            csv.WriteField(text, text.AsSpan().ContainsAny(NeedQuotes) ? CsvQuoting.Always : CsvQuoting.WhenNeeded);
        }

        return csv.EndRecordAsync();
    }

    public ValueTask DisposeAsync() => csv.DisposeAsync();
}
