using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>A donor who has opted out, or has yet to consent, is not asked.</summary>
internal sealed class OptOut() : VisitBar(SkipReason.OptedOut)
{
    public override RuleFields Reads => new() { OfDonor = [nameof(Donor.OptedOut), nameof(Donor.AwaitsConsent)] };

    public override FreeDays FreeDaysOf(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products) =>
        new(donor.OptedOut ? FreeDays.Never : 0);
}

/// <summary>The blood service's own bar holds up to and including its last day.</summary>
internal sealed class Deferral() : VisitBar(SkipReason.Deferred)
{
    public override RuleFields Reads => new() { OfDonor = [nameof(Donor.DeferredUntil), nameof(Donor.OpenDeferral)] };

    public override FreeDays FreeDaysOf(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products) =>
        FreeDays.After(donor.DeferredUntil);
}

/// <summary>The donor's own pause holds up to and including its last day.</summary>
internal sealed class Pause() : VisitBar(SkipReason.Paused)
{
    public override RuleFields Reads => new() { OfDonor = [nameof(Donor.PausedUntil)] };

    public override FreeDays FreeDaysOf(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products) =>
        FreeDays.After(donor.PausedUntil);
}
