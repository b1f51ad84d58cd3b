namespace MatchingService.Engine.Imports;

/// <summary>What an import has found out about its columns, by their places. It outlasts a refusal.</summary>
internal sealed class ColumnNotes
{
    /// <summary>Those by which a row can bar its donor.</summary>
    public HashSet<int> Barring { get; } = [];

    /// <summary>Those whose header refuses the file.</summary>
    public HashSet<int> Unclear { get; } = [];

    /// <summary>The values that refuse the file, each with the first row that has it.</summary>
    public List<(int Place, string Value, int Row)> UnclearValues { get; } = [];
}
