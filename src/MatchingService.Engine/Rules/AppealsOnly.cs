using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>A rare donor is kept for appeals, so that no routine donation bars them when they are needed.</summary>
internal sealed class AppealsOnly() : DayBar(SkipReason.AppealsOnly, barsAppeals: false)
{
    public override RuleFields Reads => new() { OfDonor = [nameof(Donor.AppealsOnly)] };

    public override int FirstFreeDay(in DonorRow donor, Region region) => donor.AppealsOnly ? FreeDays.Never : 0;
}
