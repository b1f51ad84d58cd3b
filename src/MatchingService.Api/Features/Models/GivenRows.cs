using System.Text.Json;
using MatchingService.Api.Http;
using MatchingService.Scoring.Features;

namespace MatchingService.Api.Features.Models;

/// <summary>Puts the named values of a request into a model's columns.</summary>
internal sealed class GivenRows
{
    private const int Unused = -1;

    private readonly FeatureSet features;

    /// <summary>The column of each name that any row has.</summary>
    private readonly Dictionary<string, int> columns = [];

    public GivenRows(FeatureSet features, IReadOnlyList<IReadOnlyDictionary<string, JsonElement>> rows)
    {
        this.features = features;
        Values = new float[rows.Count * features.Count];
        Array.Fill(Values, float.NaN);
        foreach (var (index, row) in rows.Index())
        {
            var filled = new HashSet<int>();
            foreach (var (name, value) in row)
            {
                var field = $"rows[{index}].{name}";
                if (ColumnOf(name, field) is var column and not Unused)
                {
                    Errors.Require(filled.Add(column), field, $"gives {features.Names[column]} a second time");
                    Values[(index * features.Count) + column] = Read(features.Features[column], value, field);
                }
            }
        }
    }

    /// <summary>Row after row.</summary>
    public float[] Values { get; }

    public FieldErrors Errors { get; } = new();

    public IEnumerable<string> Warnings()
    {
        var absent = features.Names.Where((_, column) => !columns.ContainsValue(column)).ToList();
        if (absent.Count > 0 && Values.Length > 0)
        {
            yield return $"No row gives {string.Join(", ", absent)}, so the model took them as missing.";
        }

        var unused = columns.Where(name => name.Value == Unused).Select(name => name.Key).ToList();
        if (unused.Count > 0)
        {
            yield return $"The model does not use {string.Join(", ", unused)}.";
        }
    }

    private int ColumnOf(string name, string field)
    {
        if (columns.TryGetValue(name, out var known))
        {
            return known;
        }

        // A misspelt name would be a missing value, and the weight would look right all the same.
        var feature = Feature.Find(name);
        var named = features.Features.Index().Where(column => column.Item.Name == feature?.Name).ToList();
        var meanings =
            named.Count > 0 ? named : [.. features.Features.Index().Where(column => column.Item.Attribute == name)];
        Errors.Require(
            meanings.Count <= 1,
            field,
            $"could be {Feature.DonorPrefix}{name} or {Feature.RecipientPrefix}{name}: write one of those"
        );
        Errors.Require(
            meanings.Count > 0 || feature is not null,
            field,
            $"is not a feature. The model has {string.Join(", ", features.Names)}"
        );
        return columns[name] = meanings.Count > 0 ? meanings[0].Index : Unused;
    }

    private float Read(Feature feature, JsonElement value, string field)
    {
        var isCity = feature.Name == FeatureCatalogue.Names[FeatureCatalogue.City];
        var takesText = isCity || feature.Attribute is not null;
        switch (value.ValueKind)
        {
            case JsonValueKind.Null:
                return float.NaN;
            case JsonValueKind.True or JsonValueKind.False:
                return value.GetBoolean() ? 1 : 0;
            case JsonValueKind.Number when (float)value.GetDouble() is var number && float.IsFinite(number):
                return number;
            case JsonValueKind.String when takesText && TextOf(value) is { } text:
                return isCity ? FeatureCatalogue.CityCode(text) : Category.ValueOf(text);
            default:
                Errors.Add(
                    field,
                    takesText ? "must be a number within ±3e38, text or null" : "must be a number within ±3e38, or null"
                );
                return float.NaN;
        }
    }

    /// <returns>Null for half of a surrogate pair, which JSON allows and no text can hold.</returns>
    private static string? TextOf(JsonElement value)
    {
        try
        {
            return value.GetString();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }
}
