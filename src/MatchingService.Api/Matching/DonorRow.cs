using MatchingService.Api.Regions;
using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Scoring;

namespace MatchingService.Api.Matching;

/// <summary>What a run reads of a donor, with the rules of when they may be notified.</summary>
internal readonly record struct DonorRow
{
    public required string Id { get; init; }

    public GeoPoint Location { get; init; }

    public BloodGroup? BloodType { get; init; }

    public bool OptedOut { get; init; }

    public DateOnly CycleStart { get; init; }

    public DateOnly? PausedUntil { get; init; }

    public DateOnly? LastDonatedOn { get; init; }

    /// <summary>The last day on which <c>rand</c> would have notified the donor.</summary>
    public DateOnly? RandNotifiedOn { get; init; }

    public DonorFacts Facts { get; init; }

    /// <summary>How many donors this one stands for in a sample.</summary>
    public double Multiplicity { get; init; }

    /// <summary>Why the donor cannot be notified on a date; null where they can.</summary>
    public SkipReason? WhyNotDue(Region region, DateOnly date) =>
        this switch
        {
            _ when NextDueOn(region, date) == date => null,
            { OptedOut: true } => SkipReason.OptedOut,
            _ when PausedUntil >= date => SkipReason.Paused,
            _ when LastDonatedOn?.AddDays(region.DonationIntervalDays) > date => SkipReason.DonationInterval,
            _ when Facts.LastNotifiedOn?.AddDays(region.K) > date => SkipReason.NotifiedRecently,
            _ => SkipReason.NotDue,
        };

    /// <summary>The first day from <paramref name="date"/> on which the donor may be notified; null for never.</summary>
    public DateOnly? NextDueOn(Region region, DateOnly date) => NextDay(region, date, Facts.LastNotifiedOn);

    /// <summary>The same under <c>rand</c>, which never waits. Fairness is owed by these days, so waiting cannot lower what is owed.</summary>
    public DateOnly? NextRandDay(Region region, DateOnly date) =>
        NextDay(region, date, region.Timing == Timing.Flexible ? RandNotifiedOn : Facts.LastNotifiedOn);

    private DateOnly? NextDay(Region region, DateOnly date, DateOnly? lastNotified)
    {
        var day = Math.Max(date.DayNumber, CycleStart.DayNumber);
        day = Math.Max(day, (PausedUntil?.DayNumber + 1) ?? 0);
        day = Math.Max(day, (LastDonatedOn?.DayNumber + region.DonationIntervalDays) ?? 0);
        day = Math.Max(day, (lastNotified?.DayNumber + region.K) ?? 0);
        if (region.Timing == Timing.Fixed)
        {
            day += (region.K - ((day - CycleStart.DayNumber) % region.K)) % region.K;
        }

        return OptedOut ? null : DateOnly.FromDayNumber(day);
    }
}
