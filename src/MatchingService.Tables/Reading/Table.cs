using MatchingService.Core;
using MatchingService.Tables.Calendars;
using MatchingService.Tables.Forms;

namespace MatchingService.Tables.Reading;

/// <summary>
/// The one reader of users' files: delimited text, xlsx, JSON, JSON Lines, GeoJSON and iCalendar, row by row.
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
    private readonly NonDataRows nonDataRows;
    private readonly RowSource rows;
    private readonly HashSet<(int Column, string Message)> warned = [];
    private readonly Queue<int> pendingPlaces = [];
    private int[] spreadPlaces = [];
    private Action<RowProblem>? onError;

    private Table(Stream stream, IReadOnlyList<Column> wanted, TableOptions options)
    {
        this.stream = stream;
        this.options = options;
        onError = options.OnError;
        var isKnown = Header.Recognizer(wanted, options.Map);
        var found = FileForm.Detect(stream, wanted, isKnown, options);
        nonDataRows = new(found, isKnown, options.OnWarning);
        Header = new([.. found.Headers, .. Enumerable.Repeat("", found.UnnamedColumns)], wanted, options);
        var listAt = wanted.Where(column => column.ListNames.Count > 0).Select(Header.Find).FirstOrDefault(-1);
        layout =
            listAt < 0 || found.Calendar is not null
                ? found
                : found with
                {
                    OpenRows = () => new DateListRows(found.OpenRows(), listAt),
                };
        rows = layout.OpenRows();
    }

    public Header Header { get; }

    /// <inheritdoc cref="Layout.Calendar"/>
    public CalendarContents? Calendar => layout.Calendar;

    public bool IsCalendar => Calendar is not null;

    /// <summary>The current row of a calendar. Null in a table.</summary>
    public Occurrence? Occurrence => (rows as CalendarRows)?.Current;

    /// <summary>The column for which the current row was given, after <see cref="Spread"/>.</summary>
    public int SpreadAt { get; private set; } = -1;

    /// <inheritdoc cref="Layout.Encoding"/>
    public string? Encoding => layout.Encoding;

    /// <summary>The current row's number, counted as <see cref="RowProblem.Row"/> describes.</summary>
    public int Row => rows.Row;

    /// <summary>The cells of the current row, up to the last one that holds something or has an unnamed column.</summary>
    public int Width => layout.UnnamedColumns > 0 && rows.Width > layout.Headers.Length ? rows.Count : rows.Width;

    /// <summary>Whether the row's cells may be in the wrong columns. Such a row has been reported.</summary>
    public bool IsMisshapen { get; private set; }

    /// <param name="stream">Seekable, and left open.</param>
    /// <param name="wanted">
    /// The columns to look for, which also tell the header from title rows. Others can be read by their place.
    /// </param>
    public static Table Open(Stream stream, IReadOnlyList<Column> wanted, TableOptions? options = null) =>
        new(stream, wanted, options ?? new());

    /// <summary>Gives each row once for each of these columns that it fills, as for a column for each blood group.</summary>
    public void Spread(int[] places) => spreadPlaces = places;

    /// <summary>Moves to the next row of data, past empty rows, totals and repeats of the header.</summary>
    public bool Read()
    {
        while (pendingPlaces.Count == 0)
        {
            if (!ReadRow())
            {
                return false;
            }

            if (spreadPlaces.Length == 0)
            {
                return true;
            }

            Array.ForEach(
                Array.FindAll(spreadPlaces, place => IsMisshapen || !IsMissing(place)),
                pendingPlaces.Enqueue
            );
        }

        SpreadAt = pendingPlaces.Dequeue();
        return true;
    }

    /// <summary>Reads a cell, and leaves it to the caller whether its fault matters.</summary>
    public (T Value, string? Fault) Attempt<T>(Func<T> read)
    {
        string? fault = null;
        onError = problem => fault ??= problem.Message;
        var value = read();
        onError = options.OnError;
        return (value, fault);
    }

    private bool ReadRow()
    {
        while (rows.Read())
        {
            if (rows.Row > layout.HeaderRow && !nonDataRows.Includes(rows))
            {
                var fault = rows.Fault ?? WidthFault();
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

    /// <summary>Whether the row has the column. An empty cell counts; a missing JSON property does not.</summary>
    public bool Has(int column) => column >= 0 && rows.KindOf(column) != CellKind.Absent;

    /// <summary>Reports a fault in a cell of this row, or with -1 in the whole row.</summary>
    public void Reject(int column, string message)
    {
        var problem = new RowProblem(Row, column < 0 ? null : Header.Names[column], message);
        if (onError is null)
        {
            throw new BadInputException(problem.ToString());
        }

        onError(problem);
    }

    public void Dispose() => rows.Dispose();

    private string? WidthFault()
    {
        var width = layout.Headers.Length;
        var fits = layout.NeedsFullRows ? rows.Width == width : Width <= Header.Names.Count;
        return fits
            ? null
            : $"The row has {rows.Width} cells and the header has {width}. "
                + "A cell that holds the separator needs quotes around it.";
    }

    private T? Reject<T>(int column, string predicate)
        where T : struct
    {
        Reject(column, $"{RowProblem.Quote(rows[column])} {predicate}");
        return null;
    }

    /// <summary>Warns at the first row on which a column gives this message.</summary>
    public void WarnOnce(int column, string message)
    {
        if (warned.Add((column, message)))
        {
            options.OnWarning?.Invoke(new(Row, Header.Names[column], message));
        }
    }
}
