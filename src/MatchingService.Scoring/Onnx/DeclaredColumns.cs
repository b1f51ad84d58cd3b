using MatchingService.Scoring.Features;

namespace MatchingService.Scoring.Onnx;

/// <summary>Sets the features that a model is fed beside the names that its file gives those columns.</summary>
internal sealed class DeclaredColumns
{
    private readonly IReadOnlyList<string> features;
    private readonly string?[] declared;

    public DeclaredColumns(OnnxFile file, IReadOnlyList<ModelInput> inputs, IReadOnlyList<string> features)
    {
        this.features = features;
        declared =
            file.RecordedFeatures?.Count == features.Count ? [.. file.RecordedFeatures] : new string?[features.Count];

        // An input's name counts only if it is a feature's: most exporters call theirs X or input.
        foreach (var input in inputs)
        {
            if (
                input.Columns is [var column]
                && (Feature.IsCalled(features[column], input.Name) || Feature.Find(input.Name) is not null)
            )
            {
                declared[column] = input.Name;
            }
        }
    }

    /// <summary>
    /// Set if a column would be fed a feature that belongs in another, or another feature of the catalogue.
    /// </summary>
    public string? Contradiction =>
        Renamed
            .Where(IsContradicted)
            .Select(column =>
                $"The file calls column {column + 1} '{declared[column]}', but it would be fed '{features[column]}'. "
                + $"Name the features in the file's order: {string.Join(", ", declared.Select(name => name ?? "?"))}."
            )
            .FirstOrDefault();

    /// <summary>
    /// A column may be fed a feature of another name, since the user's attributes may be named otherwise.
    /// </summary>
    public IEnumerable<string> Warnings =>
        Renamed.Select(column =>
            $"The file calls column {column + 1} '{declared[column]}', and it is fed '{features[column]}'."
        );

    private IEnumerable<int> Renamed =>
        Enumerable
            .Range(0, features.Count)
            .Where(column => declared[column] is { } name && !Feature.IsCalled(features[column], name));

    private static bool IsInCatalogue(string name) => Feature.Find(name) is { Attribute: null };

    private bool IsContradicted(int column)
    {
        var name = declared[column]!;
        var isFedElsewhere = features.Any(feature => Feature.IsCalled(feature, name));
        var belongsElsewhere = declared.OfType<string>().Any(other => Feature.IsCalled(features[column], other));
        return isFedElsewhere || belongsElsewhere || (IsInCatalogue(name) && IsInCatalogue(features[column]));
    }
}
