namespace MatchingService.Tables.Forms;

/// <summary>The lists inside a JSON record whose items are rows of their own, such as a site's drives.</summary>
internal sealed class NestedLists
{
    private readonly HashSet<string> keys;

    public NestedLists(IReadOnlyList<Column> wanted, TableOptions options)
    {
        keys = [.. wanted.SelectMany(column => column.ListNames).Select(name => Column.KeyOf(name))];

        // Mapping a column to "visits.on" makes "visits" such a list.
        foreach (var (field, header) in options.Map)
        {
            var isNested = wanted.Any(column => column.NestedNames.Count > 0 && column.HasKey(Column.KeyOf(field)));
            if (isNested && header.LastIndexOf('.') is > 0 and var dot)
            {
                keys.Add(LastKeyOf(header.AsSpan(0, dot)));
            }
        }

        keys.ExceptWith(options.Ignore.Select(name => LastKeyOf(name)));
    }

    public bool IsEmpty => keys.Count == 0;

    public bool Contains(ReadOnlySpan<char> property) => !IsEmpty && keys.Contains(LastKeyOf(property));

    /// <summary>The key of "date" in the header "drives.date", or null for a header outside these lists.</summary>
    public string? ItemKeyOf(string header) =>
        header.LastIndexOf('.') is > 0 and var dot && Contains(header.AsSpan(0, dot)) ? LastKeyOf(header) : null;

    private static string LastKeyOf(ReadOnlySpan<char> path) => Column.KeyOf(path[(path.LastIndexOf('.') + 1)..]);
}
