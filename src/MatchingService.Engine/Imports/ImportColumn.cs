using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports;

/// <summary>How one column of a file was read.</summary>
/// <param name="Header">As the file spells it.</param>
/// <param name="Field">The field that it matched, under the name that <c>map</c> takes. Null for none.</param>
/// <param name="Read">Whether it was used. Some are used with no field, such as <c>attributes.NAME</c>.</param>
internal sealed record ImportColumn(string Header, string? Field, bool Read)
{
    private static readonly string[] BarringFields =
    [
        "status",
        "outcome",
        "deferredUntil",
        "unreachable",
        "closed",
        "retired",
        "available",
    ];

    /// <summary>Whether, as it was read, it can bar a donor, close a place or say that nothing was given.</summary>
    public bool Bars { get; init; }

    /// <summary>Whether its header refuses the file, until <c>map</c> or <c>ignore</c> names it.</summary>
    public bool Unclear { get; init; }

    /// <summary>Its values that refuse the file, until <c>values</c> or <c>ignore</c> names them. A file lists ten at most.</summary>
    public IReadOnlyList<string> UnclearValues { get; init; } = [];

    public static IReadOnlyList<ImportColumn> Of(Staging staging, int thisYear)
    {
        var header = staging.Table.Header;
        var unused = staging.IgnoredColumns.ToHashSet();
        var fields = header.Matched.ToLookup(match => match.Value, match => match.Key.Name);
        var notes = staging.Findings.Columns;
        return
        [
            .. header
                .Names.Select(
                    (name, place) =>
                        new ImportColumn(
                            Concealed(name, thisYear),
                            fields[place].FirstOrDefault(),
                            header.IsMatched(place) || !unused.Contains(name)
                        )
                        {
                            Bars = notes.Barring.Contains(place) || fields[place].Any(BarringFields.Contains),
                            Unclear = notes.Unclear.Contains(place),
                            UnclearValues =
                            [
                                .. notes
                                    .UnclearValues.Where(one => one.Place == place)
                                    .Select(one => Concealed(one.Value, thisYear)),
                            ],
                        }
                )
                .Where(column => column.Header.Length > 0),
        ];
    }

    // A file with no header has its first row taken for one, and that may hold a date of birth.
    private static string Concealed(string header, int thisYear) =>
        BirthYearText.Conceal($"'{header}'", thisYear) is ['\'', .. var kept, '\''] ? kept : "(a date)";
}
