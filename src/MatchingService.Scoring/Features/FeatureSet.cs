using System.Text.Json;
using MatchingService.Core;

namespace MatchingService.Scoring.Features;

/// <summary>The features of one model, in the order of its columns, and how a row of them is filled.</summary>
internal sealed class FeatureSet
{
    private readonly Feature[] features;
    private readonly int[] cataloguePositions;

    public FeatureSet(IReadOnlyList<string> names)
    {
        features = [.. names.Select(Require)];
        Names = [.. features.Select(feature => feature.Name)];
        if (features.Length == 0)
        {
            throw new BadInputException("Name the model's features, in the order of its columns.");
        }

        if (Names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new BadInputException($"The feature '{repeated}' is named twice.");
        }

        cataloguePositions = [.. features.Select(feature => FeatureCatalogue.Features.ToList().IndexOf(feature))];
        DistanceColumn = Array.IndexOf(cataloguePositions, FeatureCatalogue.DistanceKm);
        ActedHereColumn = Array.IndexOf(cataloguePositions, FeatureCatalogue.ActedHere);
        FamiliarityColumn = Array.IndexOf(cataloguePositions, FeatureCatalogue.Familiarity);
        NoticeColumn = Array.IndexOf(cataloguePositions, FeatureCatalogue.NoticeDays);
    }

    public IReadOnlyList<Feature> Features => features;

    public IReadOnlyList<string> Names { get; }

    public int Count => features.Length;

    /// <summary>−1 if the model ignores distance.</summary>
    public int DistanceColumn { get; }

    /// <summary>−1 if the model ignores where the donor has acted.</summary>
    public int ActedHereColumn { get; }

    /// <summary>−1 if the model ignores where the donor gives.</summary>
    public int FamiliarityColumn { get; }

    /// <summary>−1 if the model ignores the days of notice.</summary>
    public int NoticeColumn { get; }

    /// <param name="feature">A position in the catalogue.</param>
    public bool Reads(int feature) => cataloguePositions.Contains(feature);

    public int[] ColumnsOf(FeatureOwner owner) =>
        [.. Enumerable.Range(0, Count).Where(column => features[column].Owner == owner)];

    /// <summary>Fills the donor's columns and leaves the others.</summary>
    public void Write(in DonorFacts donor, Span<float> row)
    {
        Span<float> catalogue = stackalloc float[FeatureCatalogue.Count];
        FeatureCatalogue.Write(donor, catalogue);
        Fill(FeatureOwner.Donor, catalogue, donor.AttributesJson, row);
    }

    /// <summary>Fills the recipient's columns and leaves the others.</summary>
    public void Write(in RecipientFacts recipient, Span<float> row)
    {
        Span<float> catalogue = stackalloc float[FeatureCatalogue.Count];
        FeatureCatalogue.Write(recipient, catalogue);
        Fill(FeatureOwner.Recipient, catalogue, recipient.AttributesJson, row);
    }

    /// <summary>Fills the edge's columns and leaves the others.</summary>
    public void Write(in DonorFacts donor, in RecipientFacts recipient, double distanceKm, Span<float> row)
    {
        if (DistanceColumn >= 0)
        {
            row[DistanceColumn] = (float)distanceKm;
        }

        if (ActedHereColumn >= 0)
        {
            row[ActedHereColumn] = FeatureCatalogue.ActedHereOf(donor, recipient);
        }

        if (FamiliarityColumn >= 0)
        {
            row[FamiliarityColumn] = FeatureCatalogue.FamiliarityOf(donor, recipient);
        }

        if (NoticeColumn >= 0)
        {
            row[NoticeColumn] = FeatureCatalogue.NoticeDaysOf(donor, recipient);
        }
    }

    /// <summary>
    /// Fills a whole row from what a notification stored. A feature added to the catalogue since then is missing.
    /// </summary>
    public void WriteStored(
        ReadOnlySpan<float> catalogue,
        string? donorAttributes,
        string? recipientAttributes,
        Span<float> row
    )
    {
        Fill(FeatureOwner.Donor, catalogue, donorAttributes, row);
        Fill(FeatureOwner.Recipient, catalogue, recipientAttributes, row);
        Fill(FeatureOwner.Edge, catalogue, null, row);
    }

    private static Feature Require(string name) =>
        Feature.Find(name)
        ?? throw new BadInputException(
            $"'{name}' is not a known feature. Use {string.Join(", ", FeatureCatalogue.Names)}, "
                + "or donor.NAME or recipient.NAME for an attribute."
        );

    private static float NumberAt(JsonElement attributes, string key)
    {
        if (attributes.ValueKind != JsonValueKind.Object || !attributes.TryGetProperty(key, out var value))
        {
            return float.NaN;
        }

        return value.ValueKind switch
        {
            JsonValueKind.Number => (float)value.GetDouble(),
            JsonValueKind.String => Category.ValueOf(value.GetString()),
            _ => float.NaN,
        };
    }

    private void Fill(FeatureOwner owner, ReadOnlySpan<float> catalogue, string? attributesJson, Span<float> row)
    {
        JsonDocument? attributes = null;
        for (var column = 0; column < features.Length; column++)
        {
            if (features[column].Owner != owner)
            {
                continue;
            }

            row[column] = float.NaN;
            var position = cataloguePositions[column];
            if (position >= 0 && position < catalogue.Length)
            {
                row[column] = catalogue[position];
            }
            else if (features[column].Attribute is { } key && !string.IsNullOrEmpty(attributesJson))
            {
                attributes ??= JsonDocument.Parse(attributesJson);
                row[column] = NumberAt(attributes.RootElement, key);
            }
        }

        attributes?.Dispose();
    }
}
