using MatchingService.Core;
using MatchingService.Tables.Forms;

namespace MatchingService.Tables;

/// <summary>
/// The one reader of users' files: delimited text, xlsx, JSON, JSON Lines and GeoJSON, one row at a time.
/// A file that cannot be read throws <see cref="BadInputException"/>. A missing cell is null.
/// </summary>
/// <example><code>
/// using var table = Table.Open(stream, [Column.Latitude, Column.Longitude]);
/// var latitude = table.Header.Require(Column.Latitude);
/// while (table.Read()) { double? degrees = table.Latitude(latitude); }
/// </code></example>
internal sealed partial class Table : IDisposable
{
    private readonly Stream stream;
    private readonly TableOptions options;
    private readonly Layout layout;
    private readonly Furniture furniture;
    private readonly RowSource rows;
    private readonly HashSet<(int Column, string Message)> warned = [];

    private Table(Stream stream, IReadOnlyList<Column> wanted, TableOptions options)
    {
        (this.stream, this.options) = (stream, options);
        var isKnown = Header.Recognizer(wanted, options.Map);
        layout = FileForm.Detect(stream, isKnown, options);
        furniture = new(layout, isKnown, options.OnWarning);
        Header = new(layout.Headers, wanted, options);
        rows = layout.OpenRows();
    }

    public Header Header { get; }

    /// <summary>The current row as a spreadsheet numbers it, the line in JSON Lines, or the place in a JSON array from 1.</summary>
    public int Row => rows.Row;

    /// <summary>The cells of the current row, up to the last one that holds something.</summary>
    public int Width => rows.Width;

    /// <summary>Whether the row's cells may have slipped into other columns. Such a row has been reported.</summary>
    public bool IsMisshapen { get; private set; }

    /// <param name="stream">Seekable, and left open.</param>
    /// <param name="wanted">The columns to look for. They also tell the header from title rows. Others can be read by their place.</param>
    public static Table Open(Stream stream, IReadOnlyList<Column> wanted, TableOptions? options = null) =>
        new(stream, wanted, options ?? new());

    /// <summary>Moves to the next row of data, past empty rows, totals and repeats of the header.</summary>
    public bool Read()
    {
        while (rows.Read())
        {
            if (rows.Row > layout.HeaderRow && !furniture.Includes(rows))
            {
                var width = layout.Headers.Length;
                var fault = rows.Fault
                    ?? (
                        rows.Width > width || (layout.NeedsFullRows && rows.Width < width)
                            ? $"The row has {rows.Width} cells and the header has {width}. A cell that holds the separator needs quotes around it."
                            : null
                    );
                IsMisshapen = fault is not null;
                if (fault is not null)
                {
                    Reject(-1, fault);
                }

                return true;
            }
        }

        return false;
    }

    /// <summary>The cell as written, without its padding.</summary>
    public ReadOnlySpan<char> Raw(int column) => rows[column];

    /// <summary>False where the file lacks the column, or this JSON record the property. An empty cell is there.</summary>
    public bool Has(int column) => column >= 0 && rows.KindOf(column) != CellKind.Absent;

    /// <summary>Reports a fault in a cell of this row, or with -1 in the whole row.</summary>
    public void Reject(int column, string message)
    {
        var problem = new RowProblem(Row, column < 0 ? null : Header.Names[column], message);
        (options.OnError ?? throw new BadInputException(problem.ToString()))(problem);
    }

    public void Dispose() => rows.Dispose();

    private T? Reject<T>(int column, string predicate)
        where T : struct
    {
        Reject(column, $"{RowProblem.Quote(rows[column])} {predicate}");
        return null;
    }

    private void WarnOnce(int column, string message)
    {
        if (warned.Add((column, message)))
        {
            options.OnWarning?.Invoke(new(Row, Header.Names[column], message));
        }
    }
}
