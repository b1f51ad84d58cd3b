using MatchingService.Storage.Records;

namespace MatchingService.Storage.Schema;

/// <summary>Properties of <see cref="Donor"/>, <see cref="Region"/> and <see cref="Recipient"/> that rules read.</summary>
internal sealed record RuleFields
{
    public IReadOnlyList<string> OfDonor { get; init; } = [];
    public IReadOnlyList<string> OfRegion { get; init; } = [];
    public IReadOnlyList<string> OfRecipient { get; init; } = [];

    public static RuleFields Union(RuleFields[] all)
    {
        string[] Of(Func<RuleFields, IEnumerable<string>> record) => [.. all.SelectMany(record).Distinct()];
        return new()
        {
            OfDonor = Of(one => one.OfDonor),
            OfRegion = Of(one => one.OfRegion),
            OfRecipient = Of(one => one.OfRecipient),
        };
    }
}
