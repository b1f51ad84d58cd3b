namespace MatchingService.Engine.Imports;

/// <summary>The staged columns that tell one row from another.</summary>
internal sealed class RowKey(params string[] columns)
{
    /// <summary>SQL that holds where the two rows have the same key.</summary>
    public string IsSame(string left, string right) =>
        string.Join(" AND ", columns.Select(column => $"{left}.{column} = {right}.{column}"));

    /// <summary>The columns as SQL lists them.</summary>
    public override string ToString() => string.Join(", ", columns);
}
