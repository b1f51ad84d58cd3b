using System.Text.Json.Nodes;
using MatchingService.Core;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports;

/// <summary>Extra features, from the columns headed or mapped as <c>attributes.NAME</c>, which hold numbers, or as
/// <c>categories.NAME</c>, which hold text.</summary>
internal sealed class Attributes
{
    /// <summary>Attributes that a row does not give stay as they are.</summary>
    public static readonly MergedColumn Merge = new(
        "attributes",
        WhenStored: "coalesce(t.attributes || s.attributes::jsonb, s.attributes::jsonb, t.attributes)",
        WhenNew: "s.attributes::jsonb"
    );

    private const string NumberPrefix = "attributes.";
    private const string CategoryPrefix = "categories.";
    private const double Largest = 1e38;

    private readonly Dictionary<string, int> places = [];
    private readonly HashSet<string> categories = [];
    private readonly JsonObject values = [];
    private readonly HashSet<int> datesOfBirth = [];
    private readonly int thisYear;
    private readonly Table table;
    private readonly AntigenCells? antigens;

    private Attributes(Staging staging, bool readsAntigens)
    {
        table = staging.Table;
        thisYear = staging.Dates.EarliestToday.Year;
        var mapped = table.Header.Matched.Select(match => (Header: match.Key.Name, Place: match.Value));
        var unread = staging.Unread.Select(at => (Header: table.Header.Names[at], Place: at));
        foreach (var (header, place) in mapped.Concat(unread).Where(column => IsAttribute(column.Header)).ToList())
        {
            var prefix = PrefixOf(header)!;
            var name = header[prefix.Length..].Trim();
            if (!header.StartsWith(prefix, StringComparison.Ordinal))
            {
                // Models know attributes by their exact names, and this header has had its case changed.
                name = name.ToLowerInvariant();
                staging.Findings.Warning(
                    new(
                        null,
                        table.Header.Names[place],
                        $"The attribute is stored as {RowProblem.Quote(name)}. Head it {prefix}NAME to keep its case."
                    )
                );
            }

            var fault = places.ContainsKey(name) ? "must be given once" : Limits.IdFault(name);
            if (fault is not null)
            {
                throw new BadInputException($"The name of the attribute {RowProblem.Quote(name)} {fault}.");
            }

            places.Add(name, place);
            if (prefix == CategoryPrefix)
            {
                categories.Add(name);
            }

            staging.Claim(place);
            if (
                new[] { name, table.Header.Names[place] }.Any(text => Column.DateOfBirth.HasKey(Column.BareKeyOf(text)))
            )
            {
                datesOfBirth.Add(place);
                staging.Findings.Warning(
                    new(null, table.Header.Names[place], "Of a date of birth only the year is stored.")
                );
            }
        }

        antigens = readsAntigens && new AntigenCells(staging) is { Any: true } found ? found : null;
        if (places.Count > Limits.MaxAttributes)
        {
            throw new BadInputException(
                $"The file has {places.Count} attributes, and the limit is {Limits.MaxAttributes}."
            );
        }
    }

    public static IEnumerable<Column> MappedIn(IReadOnlyDictionary<string, string> map) =>
        map.Keys.Where(IsAttribute).Select(field => new Column(field));

    public static void AddTo(Staging staging, bool readsAntigens)
    {
        var attributes = new Attributes(staging, readsAntigens);
        var isFilled = attributes.places.Count > 0 || attributes.antigens is not null;
        staging.Add(StagedColumn.Text("attributes"), attributes.Read, isFilled);
    }

    private static bool IsAttribute(string name) => PrefixOf(name) is not null;

    private static string? PrefixOf(string name) =>
        Array.Find([NumberPrefix, CategoryPrefix], prefix =>
            name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
        );

    private string? Read()
    {
        values.Clear();
        foreach (var (name, place) in places)
        {
            JsonNode? value =
                datesOfBirth.Contains(place) ? (JsonNode?)table.BirthYear(place, thisYear)
                : categories.Contains(name) ? (JsonNode?)CategoryAt(place)
                : table.Number(place, -Largest, Largest);
            if (value is not null)
            {
                values[name] = value;
            }
        }

        antigens?.AddTo(values);
        return values.Count > 0 ? values.ToJsonString() : null;
    }

    private string? CategoryAt(int place)
    {
        var text = table.Text(place);
        if (text is { Length: > Limits.MaxCategoryLength })
        {
            table.Reject(place, $"A category may have at most {Limits.MaxCategoryLength} characters.");
            return null;
        }

        return text;
    }
}
