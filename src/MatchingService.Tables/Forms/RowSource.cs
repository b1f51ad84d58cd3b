using MatchingService.Core;

namespace MatchingService.Tables.Forms;

internal enum CellKind : byte
{
    /// <summary>A property that this JSON record does not have.</summary>
    Absent,

    /// <summary>Spelled as someone typed it.</summary>
    Text,

    /// <summary>A number of JSON or of a workbook, whose point is surely a decimal point.</summary>
    Number,
}

/// <summary>One pass over a file's rows. Cells are trimmed, and last until the next <see cref="Read"/>.</summary>
internal abstract class RowSource : IDisposable
{
    private Cell[] cells = new Cell[16];
    private char[] text = new char[1024];
    private int used;

    public int Row { get; protected set; }

    /// <summary>The cells of this row, empty ones included.</summary>
    public int Count { get; private set; }

    /// <summary>The cells up to the last one that holds something.</summary>
    public int Width { get; private set; }

    /// <summary>Why this row's cells cannot be trusted, if so.</summary>
    public string? Fault { get; protected set; }

    public ReadOnlySpan<char> this[int column] =>
        (uint)column < (uint)Count ? text.AsSpan(cells[column].Start, cells[column].Length) : default;

    public CellKind KindOf(int column) => (uint)column < (uint)Count ? cells[column].Kind : KindPastTheEnd;

    public virtual CellKind KindPastTheEnd => CellKind.Text;

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool Read()
    {
        do
        {
            Clear();
            if (!Fill())
            {
                return false;
            }
        } while (Width == 0 && Fault is null);
        return true;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Width).Select(column => this[column].ToString())];

    public abstract void Dispose();

    /// <summary>Sets the cells of the next row, or returns false at the end.</summary>
    protected abstract bool Fill();

    protected void Clear()
    {
        Count = 0;
        Width = 0;
        used = 0;
        Fault = null;
    }

    protected void Set(int column, ReadOnlySpan<char> value, CellKind kind = CellKind.Text)
    {
        value = Trim(value);
        if (column >= TableLimits.Columns)
        {
            if (value.IsEmpty)
            {
                return;
            }

            throw new BadInputException($"Row {Row} has more than {TableLimits.Columns} columns, which is the limit.");
        }

        if (column >= cells.Length)
        {
            Array.Resize(ref cells, 2 * column);
        }

        var needed = used + value.Length;
        if (needed > text.Length)
        {
            if (needed > 2 * TableLimits.RowLength)
            {
                throw new BadInputException(
                    $"Row {Row} is longer than {TableLimits.RowLength} characters, which is the limit."
                );
            }

            Array.Resize(ref text, 2 * needed);
        }

        while (Count <= column)
        {
            cells[Count++] = default;
        }

        value.CopyTo(text.AsSpan(used));
        cells[column] = new(used, value.Length, kind);
        used += value.Length;
        Width = value.IsEmpty ? Width : Math.Max(Width, column + 1);
    }

    /// <summary>Starts this row as a copy of the other's current one, with its number.</summary>
    protected void CopyFrom(RowSource other)
    {
        Row = other.Row;
        Fault = other.Fault;
        for (var column = 0; column < other.Count; column++)
        {
            Set(column, other[column], other.KindOf(column));
        }
    }

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> value)
    {
        while (!value.IsEmpty && IsPadding(value[0]))
        {
            value = value[1..];
        }

        while (!value.IsEmpty && IsPadding(value[^1]))
        {
            value = value[..^1];
        }

        return value;
    }

    // Pasted text has zero-width and direction marks. Joined files have a byte-order mark inside them, and DOS files
    // have an end-of-file mark.
    private static bool IsPadding(char c) =>
        c is <= ' ' or > '~'
        && (
            char.IsWhiteSpace(c)
            || c is '\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u2060' or (>= '\u202A' and <= '\u202E') or '\x1A'
        );

    private readonly record struct Cell(int Start, int Length, CellKind Kind);
}
