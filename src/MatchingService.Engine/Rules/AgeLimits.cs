using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>A donor must be within the region's age limits on the visit date. One of unknown age passes.</summary>
internal sealed class AgeLimits() : VisitBar(SkipReason.Age)
{
    public override RuleFields Reads =>
        new()
        {
            OfDonor = [nameof(Donor.BirthYear), nameof(Donor.Age)],
            OfRegion = [nameof(Region.MinAge), nameof(Region.MaxAge)],
        };

    public override FreeDays FreeDaysOf(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products) =>
        new(
            DayOfReaching(donor, rules.Region.MinAge) ?? 0,
            DayOfReaching(donor, rules.Region.MaxAge + 1) ?? FreeDays.Never
        );

    // An age that was given as a number never changes.
    private static int? DayOfReaching(in DonorRow donor, int? limit) =>
        limit is not { } age ? null
        : donor.BirthYear is { } year ? new DateOnly(year + age, 1, 1).DayNumber
        : donor.Facts.Age is { } given ? (given >= age ? 0 : FreeDays.Never)
        : null;
}
