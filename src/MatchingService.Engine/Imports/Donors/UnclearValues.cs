using MatchingService.Core;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>Collects the values that might bar a donor, so that one refusal names several of them.</summary>
internal sealed class UnclearValues(Table table)
{
    private const int Listed = 10;

    private readonly List<RowProblem> values = [];

    public void Add(int place)
    {
        if (values.Count == Listed)
        {
            return;
        }

        var value = new RowProblem(table.Row, table.Header.Names[place], table.Raw(place).ToString());
        if (!values.Exists(other => other.Column == value.Column && other.Message == value.Message))
        {
            values.Add(value);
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
            $"{RowProblem.Quote(value.Message)} (row {value.Row}, column {RowProblem.Quote(value.Column)})"
        );

        // Commas part the entries of ignore, and it matches without punctuation.
        var example = first.Message.Length <= 60 ? first.Message.Replace(',', ' ') : "VALUE";
        throw new BadInputException(
            $"Nothing was stored, since these values may say that a donor must not be notified: "
                + $"{string.Join(", ", listing)}. Pass over a value with ignore={first.Column}:{example}, or over its "
                + $"column with ignore={first.Column}. With map=isEligible:{first.Column}, every value of the column "
                + "that is not known to be harmless defers its donor."
        );
    }
}
