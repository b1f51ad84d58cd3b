using MatchingService.Api.Http;
using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Regions;

internal static class DonationRuleCheck
{
    public static FieldErrors DonationRules(this FieldErrors errors, IReadOnlyList<DonationRule?>? rules)
    {
        var seen = new HashSet<(Product, Sex?)>();
        foreach (var (index, rule) in (rules ?? []).Index())
        {
            var field = $"donationRules[{index}]";
            if (rule is null)
            {
                errors.Add(field, "must not be null");
                continue;
            }

            errors
                .Range($"{field}.intervalDays", rule.IntervalDays, 0, DonationRule.YearDays)
                .Range($"{field}.maxPerYear", rule.MaxPerYear, 0, DonationRule.YearDays)
                .Require(
                    seen.Add((rule.Product, rule.Sex)),
                    field,
                    "must not repeat an earlier rule's product and sex"
                );
        }

        return errors;
    }
}
