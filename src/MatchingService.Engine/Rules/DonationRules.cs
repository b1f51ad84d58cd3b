using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>After a donation, a donor gives nothing until its interval is over.</summary>
internal sealed class DonationInterval() : VisitBar(SkipReason.DonationInterval)
{
    public override RuleFields Reads =>
        new()
        {
            OfDonor = [nameof(Donor.Sex), .. DonationHistory.Fields],
            OfRegion = [nameof(Region.DonationIntervalDays), nameof(Region.DonationRules)],
        };

    public override FreeDays FreeDaysOf(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products) =>
        new(donor.Donations.IntervalEnd(rules, donor.Sex));
}

/// <summary>A donor gives a product only so often in 365 days.</summary>
internal sealed class YearlyCap() : VisitBar(SkipReason.YearlyCap)
{
    public override RuleFields Reads =>
        new()
        {
            OfDonor = [nameof(Donor.Sex), .. DonationHistory.Fields],
            OfRegion = [nameof(Region.DonationRules)],
            OfRecipient = [nameof(Recipient.Product)],
        };

    public override FreeDays FreeDaysOf(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products)
    {
        var end = rules.HasCaps ? FreeDays.Never : 0;
        foreach (var product in rules.HasCaps ? products : [])
        {
            end = Math.Min(end, donor.Donations.CapEnd(rules, donor.Sex, product));
        }

        return new(end);
    }
}
