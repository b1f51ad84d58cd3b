using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>The bars that are judged on the visit date, for one donor. Days are day numbers, and 0 is no bar.</summary>
internal readonly struct VisitBars
{
    public const int Never = DonationHistory.Never;

    private readonly int deferralEnd;
    private readonly int pauseEnd;
    private readonly int ofAge;
    private readonly int intervalEnd;
    private readonly int capEnd;

    /// <param name="products">What they might give. The caps bar them only while all of these are barred.</param>
    public VisitBars(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products)
    {
        var region = rules.Region;
        deferralEnd = donor.DeferredUntil == Donor.ForGood ? Never : (donor.DeferredUntil?.DayNumber + 1 ?? 0);
        pauseEnd = donor.PausedUntil?.DayNumber + 1 ?? 0;
        intervalEnd = donor.Donations.IntervalEnd(rules, donor.Sex);
        ofAge = region.MinAge is { } minAge ? DayOfReaching(donor, minAge) ?? 0 : 0;
        EndDay = region.MaxAge is { } maxAge ? DayOfReaching(donor, maxAge + 1) ?? Never : Never;
        capEnd = rules.HasCaps ? Never : 0;
        foreach (var product in rules.HasCaps ? products : [])
        {
            capEnd = Math.Min(capEnd, donor.Donations.CapEnd(rules, donor.Sex, product));
        }

        FirstDay = Math.Max(Math.Max(deferralEnd, pauseEnd), Math.Max(ofAge, Math.Max(intervalEnd, capEnd)));
    }

    /// <summary>The first day on which they can give.</summary>
    public int FirstDay { get; }

    /// <summary>The first day on which they are too old.</summary>
    public int EndDay { get; }

    /// <summary>The first of the bars that hold on all of some days; null where one of the days is free.</summary>
    public SkipReason? Covering(int first, int last) =>
        deferralEnd > last ? SkipReason.Deferred
        : pauseEnd > last ? SkipReason.Paused
        : ofAge > last || EndDay <= first ? SkipReason.Age
        : intervalEnd > last ? SkipReason.DonationInterval
        : capEnd > last ? SkipReason.YearlyCap
        : EndDay <= FirstDay && EndDay <= last ? SkipReason.Age
        : null;

    /// <returns>Null for an unknown age. An age that was given as a number never changes.</returns>
    private static int? DayOfReaching(in DonorRow donor, int age) =>
        donor.BirthYear is { } year ? new DateOnly(year + age, 1, 1).DayNumber
        : donor.Facts.Age is { } given ? (given >= age ? 0 : Never)
        : null;
}
