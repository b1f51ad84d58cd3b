namespace MatchingService.Engine.Imports;

/// <summary>A column of the staging table.</summary>
internal sealed record StagedColumn(string Name, string SqlType)
{
    /// <summary>SQL that computes the column from the others, where the file does not give it.</summary>
    public string? Formula { get; init; }

    public bool IsGenerated => Formula is not null;

    public string Definition =>
        IsGenerated ? $"{Name} {SqlType} GENERATED ALWAYS AS ({Formula}) STORED" : $"{Name} {SqlType}";

    /// <summary>Text that compares byte by byte, as stored ids do.</summary>
    public static StagedColumn Id(string name) => new(name, "text COLLATE \"C\"");

    public static StagedColumn Text(string name) => new(name, "text");

    public static StagedColumn Number(string name) => new(name, "float8");

    public static StagedColumn Boolean(string name) => new(name, "boolean");

    public static StagedColumn Date(string name) => new(name, "date");
}
