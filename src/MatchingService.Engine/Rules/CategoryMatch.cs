using System.Text.Json;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>An appeal asks only donors who have all of its categories.</summary>
internal sealed class CategoryMatch : Rule
{
    public override RuleFields Reads => new() { OfDonor = [nameof(Donor.Attributes)] };

    /// <summary>A donor who has a category under two of its names must have the value under both.</summary>
    public static bool Holds(in DonorRow donor, IReadOnlyList<CategoryNeed>? needs)
    {
        if (needs is null || donor.Facts.AttributesJson is not { } json)
        {
            return needs is null;
        }

        using var stored = JsonDocument.Parse(json);
        return needs.All(need =>
        {
            var values = stored.RootElement.EnumerateObject().Where(one => need.Names.Contains(one.Name)).ToList();
            return values.Count > 0 && values.TrueForAll(one => need.Values.Contains(one.Value.ToString()));
        });
    }
}
