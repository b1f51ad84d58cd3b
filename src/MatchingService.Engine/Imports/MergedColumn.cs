namespace MatchingService.Engine.Imports;

/// <summary>A column of a stored table, and how it takes its value from the staged row <c>s</c>.</summary>
/// <param name="WhenStored">SQL for its value in a row <c>t</c> that is stored already.</param>
/// <param name="WhenNew">SQL for its value in a new row.</param>
internal sealed record MergedColumn(string Name, string WhenStored, string WhenNew)
{
    /// <summary>False where the file gives it nothing, which spares comparing it in each stored row.</summary>
    public bool MayChange { get; init; } = true;

    /// <summary>A column that a missing value leaves as it is. In a new row it falls back to the SQL given.</summary>
    public static MergedColumn Kept(string name, string fallback = "NULL") =>
        new(name, WhenStored: $"coalesce(s.{name}, t.{name})", WhenNew: $"coalesce(s.{name}, {fallback})");

    /// <summary>A flag that a file can set, and never clear.</summary>
    public static MergedColumn Raised(string name) =>
        new(name, WhenStored: $"t.{name} OR s.{name} IS TRUE", WhenNew: $"s.{name} IS TRUE");

    /// <summary>A date that only moves later.</summary>
    public static MergedColumn Latest(string name) =>
        new(name, WhenStored: $"greatest(s.{name}, t.{name})", WhenNew: $"s.{name}");
}
