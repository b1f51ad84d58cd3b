namespace MatchingService.Tables;

/// <summary>A column that a reader looks for. Headers match its names in any case, spacing and punctuation.</summary>
internal sealed class Column(string name, params string[] otherNames)
{
    public static readonly Column Latitude = new(
        "latitude",
        "lat",
        "lat deg",
        "gps lat",
        "gps latitude",
        "latitud",
        "y"
    );
    public static readonly Column Longitude = new(
        "longitude",
        "lon",
        "lng",
        "long",
        "lon deg",
        "gps lon",
        "gps longitude",
        "longitud",
        "x"
    );

    public static readonly Column DateOfBirth = new(
        "birthDate",
        "date of birth",
        "dob",
        "birthday",
        "born",
        "born on",
        "donor dob",
        "donor date of birth",
        "fecha de nacimiento",
        "data de nascimento",
        "date de naissance",
        "geburtsdatum"
    );

    public string Name { get; } = name;

    public string Key { get; } = KeyOf(name);

    public IReadOnlyList<string> OtherKeys { get; } = [.. otherNames.Select(other => KeyOf(other))];

    /// <summary>
    /// The names of JSON lists inside a record whose items give this column, such as "drives". Each item is read as a
    /// row of its own, and so is each date of a cell that lists several.
    /// </summary>
    public IReadOnlyList<string> ListNames { get; init; } = [];

    /// <summary>The column's names inside the items of such a list.</summary>
    public IReadOnlyList<string> NestedNames { get; init; } = [];

    /// <summary>Whether the first of several headers that fit it is read, where otherwise the file is refused.</summary>
    public bool TakesFirst { get; init; }

    /// <summary>
    /// Whether the column names a record, so that the key of a keyed JSON object can stand in for it.
    /// </summary>
    public bool IsId => Key == "id" || OtherKeys.Contains("id");

    /// <summary>Whether a header's key is the column's own or one of its others.</summary>
    public bool HasKey(string key) => key == Key || OtherKeys.Contains(key);

    /// <summary>What is left of a header once case, spacing and punctuation are gone.</summary>
    public static string KeyOf(ReadOnlySpan<char> header)
    {
        var key = header.Length <= 256 ? stackalloc char[256] : new char[header.Length];
        var length = 0;
        foreach (var c in header)
        {
            if (char.IsLetterOrDigit(c))
            {
                key[length++] = char.ToLowerInvariant(c);
            }
        }

        return new(key[..length]);
    }

    /// <summary>The key without a closing remark in brackets, as in "Age (years)".</summary>
    public static string BareKeyOf(ReadOnlySpan<char> header) =>
        KeyOf(header.IndexOfAny('(', '[') is > 0 and var at ? header[..at] : header);
}
