namespace MatchingService.Tables;

/// <summary>Something wrong or doubtful in a file.</summary>
/// <param name="Row">
/// The row as a spreadsheet numbers it, the line in JSON Lines, or the place in a JSON array from 1. Null for the whole
/// file.
/// </param>
/// <param name="Column">The header as the file spells it. Null for a whole row.</param>
/// <param name="Message">The cause, and what to do about it.</param>
internal sealed record RowProblem(int? Row, string? Column, string Message)
{
    /// <summary>A value in quotes, cut short so that a huge cell makes no huge message.</summary>
    public static string Quote(ReadOnlySpan<char> value)
    {
        if (value.Length <= 60)
        {
            return $"'{value}'";
        }

        // The cut must not split a surrogate pair.
        var kept = char.IsHighSurrogate(value[56]) ? 56 : 57;
        return $"'{value[..kept]}...'";
    }

    public override string ToString() =>
        (Row, Column) switch
        {
            (null, null) => Message,
            (null, _) => $"Column {Quote(Column)}: {Message}",
            (_, null) => $"Row {Row}: {Message}",
            _ => $"Row {Row}, column {Quote(Column)}: {Message}",
        };
}
