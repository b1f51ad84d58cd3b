using System.Globalization;
using MatchingService.Core.Graphs;
using MatchingService.Tables.Forms;
using MatchingService.Tables.Values;

namespace MatchingService.Tables.Reading;

// The typed cells of the current row. One that cannot be read is reported and counts as missing.
internal sealed partial class Table
{
    private const string NoDate = "is not a date. Write it as 2026-03-01.";

    private Conventions? conventions;

    /// <summary>A second pass over the file, made only once a cell proves ambiguous.</summary>
    private Conventions Conventions => conventions ??= ReadConventions();

    public bool IsMissing(int column) => Words.IsMissingValue(rows[column]);

    /// <summary>Text as written, so an id keeps its leading zeros.</summary>
    public string? Text(int column)
    {
        var cell = rows[column];
        if (Words.IsSpreadsheetError(cell) || cell.Contains('\0'))
        {
            Reject(
                column,
                cell.Contains('\0')
                    ? "The text holds a NUL character."
                    : $"{RowProblem.Quote(cell)} is a spreadsheet's error, not a value."
            );
            return null;
        }

        // ="007" is how exports keep a spreadsheet from dropping the zeros.
        cell = cell is ['=', '"', .. var inside, '"'] && !inside.Contains('"') ? inside.Trim() : cell;
        return Words.IsMissingText(cell) ? null : cell.ToString();
    }

    /// <summary>
    /// A finite number within the bounds. Bounds also settle 1,234 where only one reading of it fits them.
    /// </summary>
    public double? Number(int column, double least = double.MinValue, double most = double.MaxValue) =>
        Number(column, least, most, null);

    /// <summary>
    /// A number that is usually whole, so that 1,234 is over a thousand unless the file shows otherwise.
    /// </summary>
    public double? Count(int column, double most) => Number(column, 0, most, null, isCount: true);

    /// <summary>A count of things that are whole, so that 1.234 is an error unless the file shows what it means.</summary>
    public double? Units(int column, double most) => Number(column, 0, most, null, isCount: true, doubtsPoint: true);

    public double? Latitude(int column) => Number(column, -90, 90, "NS");

    public double? Longitude(int column) => Number(column, -180, 180, "EW");

    /// <summary>Whether <c>ignore</c> names this value of the column, as in <c>Status:Gold</c>.</summary>
    public bool IsIgnoredValue(int column, ReadOnlySpan<char> value)
    {
        if (options.Ignore.Count == 0)
        {
            return false;
        }

        var key = Column.KeyOf($"{Header.Names[column]}:{value}");
        return options.Ignore.Any(entry => entry.Contains(':') && Column.KeyOf(entry) == key);
    }

    /// <summary>The word that <c>values</c> gives for this value of the column, or else the value.</summary>
    public ReadOnlySpan<char> Meant(int column, ReadOnlySpan<char> value) =>
        options.Values.Count > 0
        && !value.IsEmpty
        && options.Values.TryGetValue(Column.KeyOf($"{Header.Names[column]}:{value}"), out var word)
            ? word
            : value;

    public bool? Boolean(int column) =>
        IsMissing(column)
            ? null
            : Words.Boolean(rows[column])
                ?? Reject<bool>(column, "is neither yes nor no. Use yes/no, true/false or 1/0.");

    /// <summary>A group whose Rh has a column of its own. The first column may give the Rh as well.</summary>
    public BloodGroup? BloodGroup(int aboColumn, int rhColumn)
    {
        // A dash is a minus here, unless it stands for nothing in both cells.
        var isPositive = IsRhPositive(rows[rhColumn]);
        if (IsMissing(aboColumn) || (isPositive is null && IsMissing(rhColumn)))
        {
            return BloodGroup(aboColumn);
        }

        if (isPositive is null)
        {
            return Reject<BloodGroup>(rhColumn, "is not an Rh, such as + or negative.");
        }

        var joined = BloodGroupText.Parse($"{rows[aboColumn]}{(isPositive.Value ? '+' : '-')}");
        if ((joined ?? BloodGroup(aboColumn)) is not { } group)
        {
            return null;
        }

        return BloodGroupText.Format(group).EndsWith('+') == isPositive
            ? group
            : Reject<BloodGroup>(rhColumn, $"contradicts the group {RowProblem.Quote(rows[aboColumn])}.");
    }

    public BloodGroup? BloodGroup(int column) =>
        IsMissing(column)
            ? null
            : BloodGroupText.Parse(rows[column])
                ?? Reject<BloodGroup>(column, "is not a blood group with its Rh, such as O+ or AB-.");

    /// <summary>
    /// Groups with commas, semicolons, bars, slashes or blanks between them. Empty for a missing cell, "any" or "all".
    /// </summary>
    public BloodGroup[] BloodGroups(int column)
    {
        if (IsMissing(column) || Column.KeyOf(rows[column]) is "any" or "all")
        {
            return [];
        }

        var groups = rows[column]
            .ToString()
            .Split([',', ';', '|', '/', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(part => part.Trim(' ', '\r', '[', ']', '{', '}', '"', '\''))
            .SelectMany(part =>
                BloodGroupText.Parse(part) is null ? part.Split(' ', StringSplitOptions.RemoveEmptyEntries) : [part]
            )
            .Select(part => BloodGroupText.Parse(part))
            .ToList();
        if (groups.Contains(null))
        {
            Reject<bool>(column, "is not a list of blood groups such as O+;AB-.");
        }

        return [.. groups.OfType<BloodGroup>().Distinct()];
    }

    /// <summary>The date as written; a time of day after it is dropped.</summary>
    public DateOnly? Date(int column) => Time(column) is { } time ? DateOnly.FromDateTime(time.Clock) : null;

    public WrittenTime? Time(int column)
    {
        var cell = rows[column];
        if (IsMissing(column))
        {
            return null;
        }

        if (DateText.IsSerial(cell, out _))
        {
            WarnOnce(
                column,
                "Numbers in this column were read as a spreadsheet's count of days, where 46023 is 2026-01-01."
            );
        }

        if (options.DateOrder is not null || !DateText.DependsOnOrder(cell))
        {
            return DateText.Parse(cell, options.DateOrder ?? DateOrder.Ymd)
                ?? Reject<WrittenTime>(
                    column,
                    DateText.DependsOnOrder(cell) ? "is not a date in the given dateOrder." : NoDate
                );
        }

        var (dayFirst, monthFirst) = (DateText.Parse(cell, DateOrder.Dmy), DateText.Parse(cell, DateOrder.Mdy));
        if (dayFirst is null || monthFirst is null || dayFirst == monthFirst)
        {
            return dayFirst ?? monthFirst ?? Reject<WrittenTime>(column, NoDate);
        }

        return Conventions.OrdersOf(column) switch
        {
            (true, false) => dayFirst,
            (false, true) => monthFirst,
            (true, true) => Reject<WrittenTime>(
                column,
                "could be day first or month first, and its column has dates of both kinds. Write them as 2026-03-01."
            ),
            _ => Reject<WrittenTime>(
                column,
                "could be day first or month first, and no date in its column settles it. Set dateOrder to dmy or mdy."
            ),
        };
    }

    private Conventions ReadConventions(int? only = null)
    {
        var position = stream.Position;
        var read = new Conventions(layout, only);
        stream.Position = position;
        return read;
    }

    // An Rh that stands alone: +, neg, Rh D positive, P, N, yes, 0.
    private static bool? IsRhPositive(ReadOnlySpan<char> text) =>
        text.IsEmpty ? null
        : text is "P" or "p" ? true
        : Words.Boolean(text) is { } yes ? yes
        : BloodGroupText.Parse($"AB {text}") is { } group ? group == Core.Graphs.BloodGroup.ABPositive
        : null;

    private double? Number(
        int column,
        double least,
        double most,
        string? hemispheres,
        bool isCount = false,
        bool doubtsPoint = false
    )
    {
        var cell = rows[column];
        if (IsMissing(column))
        {
            return null;
        }

        var value = NumberText.Parse(cell, DecimalMark.Point)
            ?? NumberText.Parse(cell, DecimalMark.Comma)
            ?? (hemispheres is null ? null : CoordinateText.Parse(cell, hemispheres));
        if (
            rows.KindOf(column) == CellKind.Text
            && NumberText.IsAmbiguous(cell)
            && NumberText.Parse(cell, DecimalMark.Comma) is var other
            && Fits(other)
        )
        {
            DecimalMark? usual =
                !Fits(value) ? DecimalMark.Comma
                : cell[^4] == '.' && doubtsPoint ? null
                : cell[^4] == '.' || isCount ? DecimalMark.Point
                : null;
            var mark =
                !Fits(value) && hemispheres is not null
                    ? DecimalMark.Comma
                    : options.DecimalMark ?? Conventions.MarkOf(column, usual);
            if (mark is null)
            {
                return Reject<double>(
                    column,
                    "could hold a decimal mark or a thousands separator. Set decimalMark to point or comma."
                );
            }

            value = mark == DecimalMark.Point ? value : other;
        }

        return Fits(value) ? value
            : value is null ? Reject<double>(column, "is not a number.")
            : Reject<double>(
                column,
                string.Create(CultureInfo.InvariantCulture, $"is outside the range {least:G10} to {most:G10}.")
            );

        bool Fits(double? reading) => reading >= least && reading <= most;
    }
}
