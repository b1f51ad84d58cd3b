namespace MatchingService.Tables;

/// <summary>How to read a file, where its contents do not settle that.</summary>
internal sealed record TableOptions
{
    /// <summary>For a column's name, the header that holds it.</summary>
    public IReadOnlyDictionary<string, string> Map { get; init; } = new Dictionary<string, string>();

    /// <summary>Headers that match no column, whatever they say.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>The word that a value stands for, by the <see cref="Column.KeyOf"/> of its header and itself.</summary>
    public IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The text's encoding, such as windows-1251. A byte-order mark beats it. Without either it is detected.</summary>
    public string? Encoding { get; init; }

    /// <summary>A workbook's sheet, or the property of a JSON object that holds the rows.</summary>
    public string? Sheet { get; init; }

    /// <summary>The date from which a calendar's events are read. Without it a calendar is refused.</summary>
    public DateOnly? CalendarFrom { get; init; }

    /// <summary>Whether a calendar lists holidays. Its past events then count, and its titles are only names.</summary>
    public bool CalendarOfHolidays { get; init; }

    /// <summary>The most dates that a calendar's events may have between them.</summary>
    public int MaxCalendarDates { get; init; } = TableLimits.CalendarDates;

    /// <summary>The most that an xlsx file may unpack to.</summary>
    public long MaxUnpackedBytes { get; init; } = 1L << 30;

    /// <summary>
    /// Called for each cell or row that cannot be read. The cell then counts as missing. Without it, the first throws.
    /// </summary>
    public Action<RowProblem>? OnError { get; init; }

    /// <summary>Called for each assumption that the reader makes about the file.</summary>
    public Action<RowProblem>? OnWarning { get; init; }
}

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

internal enum DecimalMark
{
    Point,
    Comma,
}
