using System.Text.Json.Nodes;
using MatchingService.Storage.Records;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports;

/// <summary>
/// A donor list's antigen and phenotype columns, as categories. No cell of theirs rejects a row: one that cannot be read
/// gives a warning and no category, so an appeal for that antigen passes the donor over.
/// </summary>
internal sealed class AntigenCells
{
    private const int MostRemembered = 1_000;

    private readonly Staging staging;
    private readonly List<AntigenColumn> columns = [];
    private readonly Dictionary<string, string?> row = [];

    public AntigenCells(Staging staging)
    {
        this.staging = staging;
        var header = staging.Table.Header;
        var keptCase = header.Names.Any(name => name.Any(char.IsUpper));

        // Without its brackets, "Rh (c)" passes for the column of RhD.
        if (
            header.Matched.Keys.FirstOrDefault(column => column.Name == "rh") is { } rh
            && AntigenNames.CategoryOf(header.Names[header.Find(rh)]) is { Length: 1 }
        )
        {
            header.Unmatch(rh);
        }

        // A column headed K is matched as the donor's own gap, until its cells say otherwise.
        var gap = header.Matched.Values.Where(at => header.Names[at] is "K" or "k");
        foreach (var at in staging.Unread.Concat(gap))
        {
            var name = header.Names[at];
            if (AntigenNames.CategoryOf(name) is { } category)
            {
                columns.Add(new(at, category, IsBare: name.Length == 1, keptCase || !AntigenNames.DependsOnCase(name)));
            }
        }
    }

    public bool Any => columns.Count > 0;

    /// <summary>Adds the current row's categories, where no column of the file's own naming has given them.</summary>
    public void AddTo(JsonObject values)
    {
        row.Clear();
        foreach (var column in columns)
        {
            foreach (var (category, value) in Read(column))
            {
                staging.Claim(column.Place);
                if (!row.TryAdd(category, value) && row[category] != value)
                {
                    row[category] = null;
                    staging.Table.WarnOnce(column.Place, $"Where a row disagrees on {category}, it is not stored.");
                }
            }
        }

        foreach (var (category, value) in row.Where(entry => entry.Value is not null))
        {
            values.TryAdd(category, value);
        }
    }

    private (string, string)[] Read(AntigenColumn column)
    {
        var cell = staging.Table.Raw(column.Place);
        if (cell.IsEmpty || staging.Table.IsMisshapen)
        {
            return [];
        }

        if (!column.Known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var read))
        {
            read = cell.Length > Limits.MaxCategoryLength ? [] : [.. Parse(column, cell.ToString())];
            if (read.Length == 0 && !Words.IsMissingValue(cell) && !column.IsBare)
            {
                staging.Table.WarnOnce(column.Place, "A cell that is neither negative nor positive is not stored.");
            }

            if (column.Known.Count < MostRemembered)
            {
                column.Known[cell.ToString()] = read;
            }
        }

        return read;
    }

    private IEnumerable<(string, string)> Parse(AntigenColumn column, string text)
    {
        // Under a bare letter, 1 or "no" may mean anything. Among phenotypes, a dash is a blank.
        var isPhenotype = AntigenNames.IsPhenotype(column.Category);
        if (isPhenotype && Words.IsMissingValue(text))
        {
            return [];
        }

        if (AntigenText.ResultOf(text, orYesNo: !column.IsBare) is not { } result)
        {
            return isPhenotype
                ? [(column.Category, text), .. AntigenText.ResultsIn(text)]
                : AntigenText.ResultsIn(text);
        }

        if (!column.IsSure)
        {
            staging.Table.WarnOnce(
                column.Place,
                "Every header is in lower case, so this may be either of two antigens, and it is not read. "
                    + "Name it, as in map=categories.kell:HEADER."
            );
            return [];
        }

        return [(column.Category, result)];
    }

    /// <param name="IsBare">Whether its header is one letter alone.</param>
    /// <param name="IsSure">False where the header may have lost the case that names its antigen.</param>
    private sealed record AntigenColumn(int Place, string Category, bool IsBare, bool IsSure)
    {
        public Dictionary<string, (string, string)[]> Known { get; } = [];
    }
}
