using MatchingService.Core;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports;

/// <summary>Collects the values that might change a row's meaning, so that one refusal names several of them.</summary>
/// <param name="meaning">What they may say, as in "a donor must not be notified".</param>
/// <param name="advice">Another way out than <c>ignore</c>, for a header.</param>
internal sealed class UnclearValues(Staging staging, string meaning, Func<string, string>? advice = null)
{
    /// <summary>What <c>ignore</c> calls an empty cell.</summary>
    public const string Blank = "blank";

    private const int Listed = 10;

    private readonly Table table = staging.Table;
    private readonly List<(int Place, string Value, int Row)> values = staging.Findings.Columns.UnclearValues;

    public void Add(int place)
    {
        if (values.Count == Listed)
        {
            return;
        }

        var cell = table.Raw(place).IsEmpty ? Blank : table.Raw(place).ToString();
        if (!values.Exists(other => other.Place == place && Column.KeyOf(other.Value) == Column.KeyOf(cell)))
        {
            values.Add((place, cell, table.Row));
        }
    }

    /// <exception cref="BadInputException">There is such a value.</exception>
    public void RefuseIfAny()
    {
        if (values is not [var first, ..])
        {
            return;
        }

        var listing = values.Select(value =>
            $"{RowProblem.Quote(value.Value)} (row {value.Row}, column {RowProblem.Quote(table.Header.Names[value.Place])})"
        );

        // Commas part the entries of ignore, and it matches without punctuation.
        var example = first.Value.Length <= 60 ? first.Value.Replace(',', ' ') : "VALUE";
        var choices = table.Header.Names[first.Place] is { Length: > 0 } header
            ? $"Pass over a value with ignore={header}:{example}, or over its column with ignore={header}. {advice?.Invoke(header)}"
            : "Give the column a header.";
        throw new BadInputException(
            $"Nothing was stored, since these values may say that {meaning}: {string.Join(", ", listing)}. {choices}".TrimEnd()
        );
    }
}
