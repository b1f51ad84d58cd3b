using System.Text.RegularExpressions;

namespace MatchingService.Tables.Calendars;

/// <summary>What stands between a BEGIN and its END, such as an event, a zone or the calendar itself.</summary>
/// <param name="line">The line of its BEGIN.</param>
internal sealed class Component(string name, int line)
{
    public string Name => name;

    public int Line => line;

    /// <summary>Its own lines, without those of its parts: an event's alarm has a UID and a DURATION too.</summary>
    public List<ContentLine> Lines { get; } = [];

    public List<Component> Parts { get; } = [];

    public IEnumerable<Component> PartsNamed(string part) => Parts.Where(one => one.Name == part);

    public ContentLine? Find(string property) => Lines.Find(one => one.Name == property);

    /// <summary>A property's value. Null where it is absent or empty.</summary>
    public string? Text(string property) =>
        Find(property)?.Value is { Length: > 0 } value ? value.Replace("\\,", ",").Replace("\\;", ";") : null;
}

/// <summary>One unfolded line: a name, its parameters and a value.</summary>
internal sealed partial record ContentLine(string Whole)
{
    public string Name { get; } =
        (Whole.AsSpan().IndexOfAny(';', ':') is >= 0 and var end ? Whole[..end] : Whole).ToUpperInvariant();

    public string Value => Whole[Head().Match(Whole).Length..].Trim();

    [GeneratedRegex("""^([^:"]|"[^"]*")*:""", RegexOptions.NonBacktracking)]
    private static partial Regex Head();
}
