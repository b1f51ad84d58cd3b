using MatchingService.Core.Impact;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>A random share of donors gets no routine invitation, which shows what donors give unasked.</summary>
internal sealed class HeldOut() : DayBar(SkipReason.HeldOut, barsAppeals: false)
{
    public override RuleFields Reads => new() { OfRegion = [nameof(Region.HoldoutShare)] };

    public override int FirstFreeDay(in DonorRow donor, Region region) =>
        Holdout.Contains(region.Id, donor.Id, region.HoldoutShare) ? FreeDays.Never : 0;
}
