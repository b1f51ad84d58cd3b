using System.Text;
using ExcelDataReader;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>Picks the sheet of an xlsx file that holds the table.</summary>
internal static class Workbook
{
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Layout Find(Stream stream, Func<string, bool> isKnown, TableOptions options)
    {
        var sheets = Guarded(() => ReadSheets(stream, isKnown, options));
        if (sheets.Count == 0)
        {
            throw new BadInputException(
                options.Sheet is { } name
                    ? $"The workbook has no rows in a sheet named {RowProblem.Quote(name)}."
                    : "The workbook is empty."
            );
        }

        var best = sheets.MaxBy(sheet => sheet.Layout.KnownHeaders)!;
        foreach (var other in sheets.Where(sheet => sheet != best && sheet.Layout.KnownHeaders > 0))
        {
            var message = $"Sheet {RowProblem.Quote(best.Name)} was read and {RowProblem.Quote(other.Name)} was not.";
            options.OnWarning?.Invoke(new(null, null, $"{message} Choose with 'sheet'."));
        }

        return best.Layout;
    }

    /// <summary>The library reports a damaged workbook with exceptions of many types.</summary>
    public static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault)
            when (fault is not (BadInputException or OperationCanceledException or OutOfMemoryException))
        {
            throw new BadInputException(
                "The file is a damaged xlsx workbook. Open it and save it again, as xlsx or CSV.",
                fault
            );
        }
    }

    private static List<Sheet> ReadSheets(Stream stream, Func<string, bool> isKnown, TableOptions options)
    {
        WorkbookBounds.Check(stream, options.MaxUnpackedBytes);
        var wanted = options.Sheet;
        var sheets = new List<Sheet>();
        using var reader = Open(stream, 0);
        for (var index = 0; index < reader.ResultsCount; index++, reader.NextResult())
        {
            var isCandidate = wanted is null
                ? reader.VisibleState == "visible"
                : wanted.Trim().Equals(reader.Name.Trim(), StringComparison.OrdinalIgnoreCase);
            if (!isCandidate)
            {
                continue;
            }

            var layout = Layout.Find(() => new SheetRows(reader, ownsReader: false), isKnown);
            if (layout.Headers.Length > 0)
            {
                var sheet = index;
                RowSource OpenRows() => new SheetRows(Guarded(() => Open(stream, sheet)), ownsReader: true);
                sheets.Add(new(reader.Name, layout with { OpenRows = OpenRows }));
            }
        }

        return sheets;
    }

    private static IExcelDataReader Open(Stream stream, int sheet)
    {
        stream.Position = 0;
        var reader = ExcelReaderFactory.CreateOpenXmlReader(stream, new() { LeaveOpen = true });
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            reader.NextResult();
        }

        return reader;
    }

    private sealed record Sheet(string Name, Layout Layout);
}
