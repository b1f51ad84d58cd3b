using MatchingService.Core;
using MatchingService.Tables.Forms;

namespace MatchingService.Tables.Reading;

/// <summary>Matches the columns that a reader wants to the headers that a file has.</summary>
internal sealed class Header
{
    private const int LongestHeader = 200;

    private readonly Dictionary<Column, int> places = [];
    private readonly HashSet<int> ignored;
    private readonly string?[] itemKeys;

    public Header(IReadOnlyList<string> names, IReadOnlyList<Column> wanted, TableOptions options)
    {
        Names = names;
        ignored = [.. Where(name => options.Ignore.Any(entry => NamesColumn(entry, name)))];
        foreach (var (field, header) in options.Map)
        {
            Map(wanted, field, header);
        }

        var lists = new NestedLists(wanted, options);
        itemKeys = [.. names.Select(lists.ItemKeyOf)];
        Match(wanted, (column, at) => column.NestedNames.Any(name => Column.KeyOf(name) == itemKeys[at]));

        // A column's own name beats its other names, and a whole header beats one with its brackets cut off.
        var keys = names.Select(name => Column.KeyOf(name)).ToArray();
        var bareKeys = names.Select(name => Column.BareKeyOf(name)).ToArray();
        Match(wanted, (column, at) => names[at] == column.Name);
        Match(wanted, (column, at) => keys[at] == column.Key);
        Match(wanted, (column, at) => keys[at].Length > 1 && column.OtherKeys.Contains(keys[at]));
        Match(wanted, (column, at) => bareKeys[at] == column.Key);
        Match(wanted, (column, at) => column.OtherKeys.Contains(bareKeys[at]));
        Match(wanted, (column, at) => column.IsId && names[at] == JsonRows.KeyHeader);
        WarnOfUnreadCandidates(keys, options);
    }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyDictionary<Column, int> Matched => places;

    /// <summary>A sentence that names the headers, for messages about one that is missing.</summary>
    public string Listing =>
        Names.Count == 0
            ? "It is empty."
            : $"Its columns are {Quoted(Enumerable.Range(0, Math.Min(Names.Count, 40)))}.";

    /// <summary>A test of whether a cell names a wanted column, for finding the header row.</summary>
    public static Func<string, bool> Recognizer(IReadOnlyList<Column> wanted, IReadOnlyDictionary<string, string> map)
    {
        var keys = wanted
            .SelectMany(column => column.OtherKeys.Append(column.Key))
            .Concat(map.Values.Select(header => Column.KeyOf(header)))
            .ToHashSet();
        keys.Remove("");
        return name => name.Length <= LongestHeader && (keys.Contains(Column.KeyOf(name)) || IsKnownWithRemark(name));

        bool IsKnownWithRemark(string name) => name is [.., ')' or ']'] && keys.Contains(Column.BareKeyOf(name));
    }

    /// <summary>The column's place, or -1, at which every cell reads as missing.</summary>
    public int Find(Column column) => places.GetValueOrDefault(column, -1);

    public int Require(Column column) =>
        places.TryGetValue(column, out var place)
            ? place
            : throw new BadInputException($"The file has no column for {column.Name}. {Listing}{MapAdvice(column)}");

    /// <summary>
    /// Gives up a column that turns out to mean something else in this file, so that it counts as unread.
    /// </summary>
    public void Unmatch(Column column) => places.Remove(column);

    /// <summary>The key of "date" in a header such as "drives.date", or null outside a record's nested lists.</summary>
    public string? ItemKeyOf(int place) => place < 0 ? null : itemKeys[place];

    public bool IsMatched(int place) => places.ContainsValue(place);

    public bool IsIgnored(int place) => ignored.Contains(place);

    // Without its punctuation, "Status:?" would pass over the whole column, and not the one value.
    private static bool NamesColumn(string entry, string header) =>
        Column.KeyOf(entry) == Column.KeyOf(header)
        && (entry == header || entry.Split(':', 2) is not [_, { Length: > 0 } value] || Column.KeyOf(value) != "");

    private void Map(IReadOnlyList<Column> wanted, string field, string header)
    {
        var key = Column.KeyOf(field);
        var column = wanted.FirstOrDefault(column => column.Key == key)
            ?? wanted.FirstOrDefault(column => column.OtherKeys.Contains(key));
        if (column is null)
        {
            var fields = string.Join(", ", wanted.Select(known => known.Name));
            throw new BadInputException($"'map' names the field {RowProblem.Quote(field)}, which is none of {fields}.");
        }

        var place = Single(column, Where(name => name == header))
            ?? Single(column, Where(name => Column.KeyOf(name) == Column.KeyOf(header)));
        places[column] = place
            ?? throw new BadInputException(
                $"'map' names the column {RowProblem.Quote(header)}, which the file lacks. {Listing}"
            );
    }

    // The example names the free header that is most like one of the column's names.
    private string MapAdvice(Column column)
    {
        var parts = column.OtherKeys.Append(column.Key).Where(key => key.Length > 1).ToList();
        parts.AddRange(
            column.Key.EndsWith("id", StringComparison.Ordinal) ? ["no", "number", "code", "ref", "key"] : []
        );
        var free = Names.Where((name, at) => name.Length is > 0 and <= 60 && !IsMatched(at)).ToList();
        var likely = parts
            .SelectMany(part => free.Where(name => Column.KeyOf(name).EndsWith(part, StringComparison.Ordinal)))
            .Concat(
                parts.SelectMany(part =>
                    free.Where(name => Column.KeyOf(name).StartsWith(part, StringComparison.Ordinal))
                )
            )
            .FirstOrDefault();
        return free.Count == 0 ? "" : $" If one of them holds it, say so: map={column.Name}:{likely ?? "HEADER"}.";
    }

    private void Match(IReadOnlyList<Column> wanted, Func<Column, int, bool> fits)
    {
        foreach (var column in wanted.Where(column => !places.ContainsKey(column)))
        {
            var candidates = Unmatched().Where(at => fits(column, at));
            if (Single(column, column.TakesFirst ? candidates.Take(1) : candidates) is { } place)
            {
                places[column] = place;
            }
        }
    }

    private void WarnOfUnreadCandidates(string[] keys, TableOptions options)
    {
        var mappedKeys = options.Map.Values.Select(header => Column.KeyOf(header)).ToHashSet();
        foreach (var (column, place) in places.Where(match => !mappedKeys.Contains(keys[match.Value])))
        {
            var read = RowProblem.Quote(Names[place]);
            var message = $"This column could be {column.Name}, but {read} was read. Choose with 'map'.";
            foreach (var unread in Unmatched().Where(at => column.OtherKeys.Contains(keys[at])))
            {
                options.OnWarning?.Invoke(new(null, Names[unread], message));
            }
        }
    }

    private IEnumerable<int> Unmatched() =>
        Enumerable.Range(0, Names.Count).Where(at => !IsMatched(at) && !IsIgnored(at));

    private IEnumerable<int> Where(Func<string, bool> fits) =>
        Enumerable.Range(0, Names.Count).Where(at => fits(Names[at]));

    private int? Single(Column column, IEnumerable<int> candidates) =>
        candidates.Take(10).ToArray() switch
        {
            [] => null,
            [var only] => only,
            var many => throw new BadInputException(
                $"The columns {Quoted(many)} could each be {column.Name}. Rename or remove all but one."
            ),
        };

    private string Quoted(IEnumerable<int> columns) =>
        string.Join(", ", columns.Select(at => RowProblem.Quote(Names[at])));
}
