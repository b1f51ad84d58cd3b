using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports;

/// <summary>
/// Keeps an import from passing over a column that changes what a row means. Such a column refuses the whole file,
/// until the request says how to read it. Make the guard last, so that the fields have claimed their columns.
/// </summary>
internal sealed partial class ColumnGuard
{
    private readonly Staging staging;
    private readonly Doubts doubts;

    /// <exception cref="BadInputException">The header of an unread column is in doubt.</exception>
    public ColumnGuard(Staging staging, Doubts doubts)
    {
        this.staging = staging;
        this.doubts = doubts;
        RefuseHeaders(staging, doubts.Meaning, doubts.InHeader, doubts.Advice);
        Unread = [.. staging.Unread];
        Values = new(staging, doubts.Meaning);
    }

    public IReadOnlyList<int> Unread { get; }

    public UnclearValues Values { get; }

    /// <inheritdoc cref="ColumnGuard(Staging, Doubts)"/>
    public static void RefuseHeaders(
        Staging staging,
        string meaning,
        Func<string, bool> isDoubtful,
        Func<string, string> advice
    )
    {
        var names = staging.Table.Header.Names;
        var places = staging.Unread.Where(at => isDoubtful(names[at])).ToList();
        staging.Findings.Columns.Unclear.UnionWith(places);
        var doubtful = places.ConvertAll(at => names[at]);
        if (doubtful is [var header, ..])
        {
            var rest = string.Join(", ", doubtful.Skip(1).Take(20).Select(name => RowProblem.Quote(name)));
            throw new BadInputException(
                $"The column {RowProblem.Quote(header)} may say that {meaning}. Say how to read it: "
                    + $"{advice(header)}, or ignore={header}."
                    + (rest == "" ? "" : $" The same goes for {rest}.")
            );
        }
    }

    /// <summary>A header as lower-case words with blanks between them.</summary>
    public static string WordsOf(string header) => WordBreak().Replace(header, " ").Trim().ToLowerInvariant();

    public void CheckRow()
    {
        var table = staging.Table;
        foreach (var at in Unread)
        {
            if (
                !table.IsMisshapen
                && !table.IsMissing(at)
                && doubts.InCell(table.Raw(at))
                && !table.IsIgnoredValue(at, table.Raw(at))
            )
            {
                Values.Add(at);
            }
        }
    }

    [GeneratedRegex(@"[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();
}

/// <summary>What one kind of import must not pass over.</summary>
/// <param name="Meaning">What such a column may say, as in "a place is closed".</param>
/// <param name="Advice">How to have the column of a header read.</param>
internal sealed record Doubts(
    string Meaning,
    Func<string, bool> InHeader,
    Func<ReadOnlySpan<char>, bool> InCell,
    Func<string, string> Advice
);
