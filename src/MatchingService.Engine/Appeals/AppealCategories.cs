using MatchingService.Storage;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Appeals;

/// <summary>Gives each category of an appeal one name and one value, with the spellings that mean the same.</summary>
internal static class AppealCategories
{
    private const int ValuesListed = 5;

    /// <returns>In order of name, and null for none.</returns>
    public static List<CategoryNeed>? NeedsOf(IReadOnlyDictionary<string, string>? categories) =>
        categories is { Count: > 0 }
            ?
            [
                .. categories
                    .Select(one => NeedOf(one.Key, one.Value.Trim()))
                    .DistinctBy(need => (need.Name, need.Value))
                    .OrderBy(need => need.Name, StringComparer.Ordinal),
            ]
            : null;

    public static Dictionary<string, string> ToMap(this IReadOnlyList<CategoryNeed>? needs) =>
        needs?.ToDictionary(need => need.Name, need => need.Value) ?? [];

    /// <summary>Says which categories no donor of the region has. Each costs a scan, so ask only where none was found.</summary>
    public static async Task<List<string>> WarningsAsync(MatchingDb db, Appeal appeal, CancellationToken cancellation)
    {
        var warnings = new List<string>();
        foreach (var need in appeal.Categories ?? [])
        {
            var values = await db
                .Database.SqlQuery<string>(
                    $"""
                    SELECT value FROM donors, unnest({need.Names}) AS name, LATERAL (SELECT attributes ->> name AS value) AS v
                    WHERE region_id = {appeal.RegionId} AND attributes ?| {need.Names} AND value IS NOT NULL
                    GROUP BY 1 ORDER BY value = ANY({need.Values}) DESC, count(*) DESC, 1 LIMIT {ValuesListed}
                    """
                )
                .ToListAsync(cancellation);
            if (!values.Intersect(need.Values).Any())
            {
                var others = string.Join(", ", values.Select(value => RowProblem.Quote(value)));
                warnings.Add(
                    $"No donor of the region has the category {RowProblem.Quote(need.Name)}"
                        + (values.Count == 0 ? "." : $" as {RowProblem.Quote(need.Value)}. They have {others}.")
                );
            }
        }

        return warnings;
    }

    private static CategoryNeed NeedOf(string name, string value)
    {
        if (AntigenNames.CategoryOf(name) is not { } antigen)
        {
            return new(name, value, InAnyCase([name]), InAnyCase([value]));
        }

        var symbols = AntigenNames.NamesOf(antigen);
        string[] names =
        [
            .. InAnyCase(symbols).Append(name).Where(one => AntigenNames.CategoryOf(one) == antigen).Distinct(),
        ];
        var result = AntigenText.ResultOf(value)
            ?? (AntigenText.ResultsIn(value).ToList() is [var only] && only.Category == antigen ? only.Result : null);

        // Case matters in a phenotype, where rr is not RR.
        if (result is null)
        {
            return new(antigen, value, names, [value]);
        }

        var sign = result == AntigenText.Negative ? "-" : "+";
        var signed = symbols.SelectMany(symbol => new[] { symbol + sign, $"{symbol} {result}" });
        return new(antigen, result, names, [.. InAnyCase(AntigenText.WordsFor(result)).Union([.. signed, value])]);
    }

    private static string[] InAnyCase(IEnumerable<string> texts) =>
        [
            .. texts
                .SelectMany(text =>
                    new[]
                    {
                        text,
                        text.ToLowerInvariant(),
                        text.ToUpperInvariant(),
                        text[..1].ToUpperInvariant() + text[1..].ToLowerInvariant(),
                    }
                )
                .Distinct(),
        ];
}
