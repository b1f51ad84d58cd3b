namespace MatchingService.Api.Tests.Releases.Interface;

/// <summary>Something that a program can rely on: a route, a field, an enum value, a flag or a metric.</summary>
/// <param name="Name">Its whole path, which is the same in every release.</param>
/// <param name="Parent">The name of what holds it; null at the top.</param>
internal sealed record InterfacePart(string Name, string Parent, Direction Direction)
{
    public string Type { get; init; } = "";

    /// <summary>Of an input, that it must be given. Of an output, that it is always there.</summary>
    public bool Required { get; init; }

    public bool Nullable { get; init; }

    /// <summary>Whether it may go. While it stays, what it holds is promised.</summary>
    public bool Removable { get; init; }
}

internal enum Direction
{
    /// <summary>The caller writes it.</summary>
    Input,

    /// <summary>The caller reads it.</summary>
    Output,
}
