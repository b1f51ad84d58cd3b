namespace MatchingService.Scoring.Features;

internal enum FeatureOwner
{
    Donor,
    Recipient,
    Edge,
}

/// <summary>One input of a model: an entry of the catalogue, or an attribute of the caller's own.</summary>
internal sealed record Feature(string Name, FeatureOwner Owner, string Description)
{
    public const string DonorPrefix = "donor.",
        RecipientPrefix = "recipient.";

    /// <summary>The key in the owner's attributes; null for a feature of the catalogue.</summary>
    public string? Attribute { get; private init; }

    public bool CanBeMissing { get; init; } = true;

    /// <summary>Ordinary values lie between 0 and this. A new model is tried on them.</summary>
    public float UsualMaximum { get; init; } = 1;

    /// <summary>
    /// The feature of that name, or null if it is neither in the catalogue nor named as an attribute.
    /// </summary>
    public static Feature? Find(string name) =>
        AsAttribute(name, DonorPrefix, FeatureOwner.Donor)
        ?? AsAttribute(name, RecipientPrefix, FeatureOwner.Recipient)
        ?? FeatureCatalogue.Features.FirstOrDefault(feature => SameName(feature.Name, name));

    /// <summary>
    /// Training tools rename columns, so <c>distance_km</c> and <c>DistanceKm</c> are both <c>distanceKm</c>.
    /// </summary>
    public static bool SameName(string first, string second) =>
        first
            .Where(char.IsLetterOrDigit)
            .Select(char.ToUpperInvariant)
            .SequenceEqual(second.Where(char.IsLetterOrDigit).Select(char.ToUpperInvariant));

    /// <summary>Whether a file's name for a column is this feature's, with or without the owner's prefix.</summary>
    public static bool IsCalled(string feature, string column) =>
        SameName(feature, column) || SameName(feature[(feature.IndexOf('.') + 1)..], column);

    private static Feature? AsAttribute(string name, string prefix, FeatureOwner owner) =>
        name.Length > prefix.Length && name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
            ? new(prefix + name[prefix.Length..], owner, $"From the {prefix[..^1]}'s attributes.")
            {
                Attribute = name[prefix.Length..],
            }
            : null;
}
