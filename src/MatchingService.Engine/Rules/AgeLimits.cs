using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>
/// A donor must be within the region's age limits on the visit date. With only a year of birth they must be so whatever
/// their birthday. One of unknown age passes.
/// </summary>
internal sealed class AgeLimits() : VisitBar(SkipReason.Age)
{
    public override RuleFields Reads =>
        new()
        {
            OfDonor = [nameof(Donor.BirthDate), nameof(Donor.BirthYear), nameof(Donor.Age)],
            OfRegion = [nameof(Region.MinAge), nameof(Region.MaxAge)],
        };

    public override FreeDays FreeDaysOf(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products) =>
        new(
            rules.Region.MinAge is > 0 and var least ? DayOfReaching(donor, least, month: 12, day: 31) ?? 0 : 0,
            DayOfReaching(donor, rules.Region.MaxAge + 1, month: 1, day: 1) ?? FreeDays.Never
        );

    // The month and the day stand in for an unknown birthday. An age that was given as a number never changes.
    private static int? DayOfReaching(in DonorRow donor, int? limit, int month, int day) =>
        limit is not { } age ? null
        : donor.BirthDate is { } born ? DonorRow.Birthday(born, age).DayNumber
        : donor.BirthYear is { } year ? new DateOnly(year + age, month, day).DayNumber
        : donor.Facts.Age is { } given ? (given >= age ? 0 : FreeDays.Never)
        : null;
}
