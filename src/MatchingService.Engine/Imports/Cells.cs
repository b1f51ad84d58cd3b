using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports;

/// <summary>Cells under the rules that the JSON routes have for the same values.</summary>
internal static partial class Cells
{
    public static string? Id(this Table table, int column)
    {
        var id = table.Text(column);
        var fault =
            id is null ? null
            : Limits.IdFault(id) is { } cause ? $"An id {cause}."
            : RoundedNumber().IsMatch(id)
                ? $"{RowProblem.Quote(id)} is an id that a spreadsheet has rounded. "
                    + "Format the column as text and export it again."
            : null;
        return fault is null ? id : table.Refuse<string>(column, fault);
    }

    public static string? Text(this Table table, int column, int maxLength) =>
        table.Text(column) is var text && text?.Length > maxLength
            ? table.Refuse<string>(column, $"The text has more than {maxLength} characters.")
            : text;

    public static T? Choice<T>(this Table table, int column)
        where T : struct, Enum =>
        table.IsMissing(column)
            ? null
            : EnumText.Parse<T>(table.Raw(column).TrimEnd('.').ToString())
                ?? table.Refuse<T?>(column, $"{RowProblem.Quote(table.Raw(column))} is not {EnumText.Expected<T>()}.");

    /// <summary>
    /// Reports a value that is missing. One that could not be read has been reported already, and is not reported
    /// twice.
    /// </summary>
    public static T Required<T>(this Table table, int column, T value) =>
        value ?? table.Refuse<T>(column, "The value is missing.")!;

    public static T? Refuse<T>(this Table table, int column, string message)
    {
        table.Reject(column, message);
        return default;
    }

    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?E\+[0-9]+$", RegexOptions.IgnoreCase)]
    private static partial Regex RoundedNumber();
}
