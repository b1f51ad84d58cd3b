using MatchingService.Core;
using MatchingService.Scoring.Features;
using MatchingService.Storage;
using MatchingService.Tables;

namespace MatchingService.Engine.Models;

internal static class FeatureNames
{
    public const int MaxCount = 250;

    /// <summary>
    /// Gives each feature its full name. A name outside the catalogue must be an attribute that someone has: a misspelt
    /// one would be missing on every edge, and the weights would look right all the same.
    /// </summary>
    /// <exception cref="BadInputException">A name is unknown, could mean two things, or is given twice.</exception>
    public static async Task<IReadOnlyList<string>> ResolveAsync(MatchingDb db, IReadOnlyList<string> names)
    {
        if (names.Count > MaxCount)
        {
            throw new BadInputException($"A model may have at most {MaxCount} features, not {names.Count}.");
        }

        var resolved = new List<string>();
        foreach (var name in names)
        {
            Feature?[] meanings =
                Feature.Find(name) is { } exact && !await MeansAttributeAsync(db, name, names)
                    ? [exact]
                    : [Feature.Find(Feature.DonorPrefix + name), Feature.Find(Feature.RecipientPrefix + name)];
            var known = await meanings
                .OfType<Feature>()
                .ToAsyncEnumerable()
                .Where((feature, _) => ExistsAsync(db, feature))
                .ToArrayAsync();
            resolved.Add(
                known switch
                {
                    [var only] => only.Name,
                    [] => throw new BadInputException(
                        $"The feature {RowProblem.Quote(name)} is unknown: "
                            + $"it is none of {string.Join(", ", FeatureCatalogue.Names)}, "
                            + "and nobody has such an attribute. Load attributes before a model that uses them."
                    ),
                    _ => throw new BadInputException(
                        $"Both donors and recipients have the attribute {RowProblem.Quote(name)}. "
                            + $"Write {known[0].Name} or {known[1].Name}."
                    ),
                }
            );
        }

        return new FeatureSet(resolved).Names;
    }

    /// <summary>
    /// A bare name meant the attribute before the catalogue gained a feature of that name, and still does. A list that
    /// also names the attribute in full means both.
    /// </summary>
    private static async Task<bool> MeansAttributeAsync(MatchingDb db, string name, IReadOnlyList<string> names)
    {
        if (
            !FeatureCatalogue.Names.Skip(FeatureCatalogue.FirstReleaseCount).Any(later => Feature.SameName(later, name))
        )
        {
            return false;
        }

        string[] inFull = [Feature.DonorPrefix + name, Feature.RecipientPrefix + name];
        return !inFull.Any(names.Contains)
            && (await ExistsAsync(db, Feature.Find(inFull[0])!) || await ExistsAsync(db, Feature.Find(inFull[1])!));
    }

    private static async ValueTask<bool> ExistsAsync(MatchingDb db, Feature feature) =>
        feature.Attribute is not { } key
        || (
            !key.Contains('\0')
            && await (
                feature.Owner == FeatureOwner.Donor
                    ? db.Donors.FromSql($"SELECT * FROM donors WHERE attributes ? {key}").AnyAsync()
                    : db.Recipients.FromSql($"SELECT * FROM recipients WHERE attributes ? {key}").AnyAsync()
            )
        );
}
