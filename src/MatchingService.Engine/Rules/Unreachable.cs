using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>A donor whom a message could not reach is not asked until their contact details are mended.</summary>
internal sealed class Unreachable() : VisitBar(SkipReason.Unreachable)
{
    public override RuleFields Reads => new() { OfDonor = [nameof(Donor.Unreachable)] };

    public override FreeDays FreeDaysOf(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products) =>
        new(donor.Unreachable ? FreeDays.Never : 0);
}
