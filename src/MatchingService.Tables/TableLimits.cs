namespace MatchingService.Tables;

/// <summary>Bounds that keep the reader's memory small whatever a file holds.</summary>
internal static class TableLimits
{
    public const int Columns = 1_000;

    /// <summary>Bytes in a row of text or in a JSON record, as UTF-8.</summary>
    public const int RowLength = 1 << 20;

    /// <summary>Columns past the last header.</summary>
    public const int UnnamedColumns = 10;

    public const int JsonDepth = 16;

    /// <summary>A workbook's shared text and styles are held in memory, unlike its sheets.</summary>
    public const long WorkbookTextBytes = 64L << 20;

    /// <summary>The XML of a row, which is longer than its text.</summary>
    public const int WorkbookRowBytes = 8 << 20;

    /// <summary>Styles, merged ranges and the like, which take far more in memory than in the file.</summary>
    public const int WorkbookItems = 1_000_000;

    public const int WorkbookDepth = 100;

    /// <summary>The header must be among this many first rows that are not empty.</summary>
    public const int HeaderSearchRows = 50;

    /// <summary>A calendar is held in memory, since an event's exceptions may stand anywhere in it.</summary>
    public const int CalendarBytes = 16 << 20;

    public const int CalendarLines = 1_000_000;

    /// <summary>Each date of each event counts, since an import sets them all against the stored ones in memory.</summary>
    public const int CalendarDates = 1_000_000;

    /// <summary>Four times what a date takes, which leaves the rest to other work.</summary>
    public const int HeapForACalendarDate = 4_096;

    public const int CalendarZones = 1_000;

    /// <summary>How many days ahead a repeating event is followed: two years.</summary>
    public const int RecurrenceDays = 730;

    public static int CalendarDatesIn(long heapBytes) => (int)Math.Min(CalendarDates, heapBytes / HeapForACalendarDate);
}
