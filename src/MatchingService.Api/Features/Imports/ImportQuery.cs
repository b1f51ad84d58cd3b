using System.Text.RegularExpressions;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Engine.Imports;
using MatchingService.Tables;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Imports;

/// <summary>The options of every import.</summary>
internal sealed partial record ImportQuery
{
    /// <summary>
    /// <c>reject</c>, the default, stores nothing if any row is bad. <c>skip</c> stores the good rows.
    /// </summary>
    [FromQuery(Name = "onError")]
    public string? OnError { get; init; }

    /// <summary>Answers as the import would, and stores nothing.</summary>
    [FromQuery(Name = "dryRun")]
    public bool? DryRun { get; init; }

    /// <summary>Which header holds which field, where the names differ: <c>id:Sr No,name:Blood Bank Name</c>.</summary>
    [FromQuery(Name = "map")]
    public string? Map { get; init; }

    /// <summary>Headers to pass over, with commas between them. <c>Status:Gold</c> passes over one value.</summary>
    [FromQuery(Name = "ignore")]
    public string? Ignore { get; init; }

    /// <summary>What a donor's or a visit's own status stands for: <c>Status:Left=withdrawn,Status:Gold=active</c>.</summary>
    [FromQuery(Name = "values")]
    public string? Values { get; init; }

    /// <summary>
    /// How to read 03/04/2026: <c>dmy</c>, <c>mdy</c> or <c>ymd</c>. Unless given, the rest of its column must settle
    /// it.
    /// </summary>
    [FromQuery(Name = "dateOrder")]
    public string? DateOrder { get; init; }

    /// <summary>
    /// How to read 1,234: <c>point</c> or <c>comma</c>. Unless given, the rest of the file must settle it.
    /// </summary>
    [FromQuery(Name = "decimalMark")]
    public string? DecimalMark { get; init; }

    /// <summary>
    /// The file's encoding, such as <c>windows-1251</c>. Unless it is given, Unicode and Windows-1252 are detected.
    /// </summary>
    [FromQuery(Name = "encoding")]
    public string? Encoding { get; init; }

    /// <summary>The sheet of a workbook, or the list in a JSON object that has several.</summary>
    [FromQuery(Name = "sheet")]
    public string? Sheet { get; init; }

    public FieldErrors Read(out BadRows badRows, out TableOptions options)
    {
        var errors = new FieldErrors();
        var map = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var pair in string.IsNullOrWhiteSpace(Map) ? [] : NextPair().Split(Map))
        {
            var parts = pair.Split(':', 2, StringSplitOptions.TrimEntries);
            var isNewPair = parts is [not "", not ""] && map.TryAdd(parts[0], parts[1]);
            errors.Require(isNewPair, "map", "must name each field once, as in id:Sr No,name:Blood Bank Name");
        }

        var values = new Dictionary<string, string>();
        foreach (var entry in Values?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            var isNewValue =
                entry.Split('=', StringSplitOptions.TrimEntries) is [var value, { Length: > 0 } word]
                && value.Contains(':')
                && values.TryAdd(Column.KeyOf(value), word);
            errors.Require(isNewValue, "values", "must name each value once, as in Status:Left=withdrawn");
        }

        badRows = Choice<BadRows>("onError", OnError) ?? BadRows.Reject;
        options = new()
        {
            Map = map,
            Values = values,
            Ignore = Ignore?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [],
            DateOrder = Choice<DateOrder>("dateOrder", DateOrder),
            DecimalMark = Choice<DecimalMark>("decimalMark", DecimalMark),
            Encoding = Encoding,
            Sheet = Sheet,
        };
        return errors;

        T? Choice<T>(string name, string? text)
            where T : struct, Enum
        {
            var choice = text is null ? null : EnumText.Parse<T>(text);
            errors.Require(text is null || choice is not null, name, $"must be {EnumText.Expected<T>()}");
            return choice;
        }
    }

    // A header may hold a comma itself, so only one that a field and a colon follow starts a pair.
    [GeneratedRegex(@",(?=[\w. ]+:)")]
    private static partial Regex NextPair();
}

/// <summary>The options of the imports whose rows belong to a region.</summary>
internal sealed record RegionQuery
{
    /// <summary>
    /// The region of rows that name none. Unless given, a stored row keeps its region and a new one joins
    /// <c>default</c>.
    /// </summary>
    [FromQuery(Name = "region")]
    public string? Region { get; init; }

    /// <summary>Creates the regions that do not exist yet, with default settings. It needs an admin key.</summary>
    [FromQuery(Name = "createRegions")]
    public bool? CreateRegions { get; init; }

    /// <summary>Lets rows move stored records to another region. Without it, such a row is an error.</summary>
    [FromQuery(Name = "move")]
    public bool? Move { get; init; }

    public RegionRule ToRule() => new(Region, CreateRegions == true, Move == true);
}
