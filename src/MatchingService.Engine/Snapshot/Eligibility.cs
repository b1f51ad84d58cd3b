using MatchingService.Core;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// Who may be notified, and from which day. The run, the preview, the plan's sample and the candidates route all ask
/// here, so a new bar is one line in <see cref="Judge"/>. SQL's <c>donor_is_barred</c> is the backstop for changes that
/// arrive during or after a run.
/// </summary>
internal static class Eligibility
{
    private const int Never = int.MaxValue;

    /// <summary>Why the donor cannot be notified on a date; null where they can.</summary>
    public static SkipReason? WhyNotDue(this in DonorRow donor, Region region, DateOnly date) =>
        Judge(donor, region, date, donor.Facts.LastNotifiedOn).Reason;

    /// <summary>
    /// The first day from <paramref name="date"/> on which the donor may be notified; null for never.
    /// </summary>
    public static DateOnly? NextDueOn(this in DonorRow donor, Region region, DateOnly date) =>
        Judge(donor, region, date, donor.Facts.LastNotifiedOn).NextDueOn;

    /// <summary>
    /// The same under <c>rand</c>, which never waits. Fairness is owed by these days, so waiting cannot lower what is
    /// owed.
    /// </summary>
    public static DateOnly? NextRandDay(this in DonorRow donor, Region region, DateOnly date)
    {
        var lastNotified = region.Timing == Timing.Flexible ? donor.RandNotifiedOn : donor.Facts.LastNotifiedOn;
        return Judge(donor, region, date, lastNotified).NextDueOn;
    }

    private static Verdict Judge(in DonorRow donor, Region region, DateOnly date, DateOnly? lastNotified)
    {
        // Where several bars hold, the first gives the reason.
        ReadOnlySpan<Bar> bars =
        [
            new(SkipReason.OptedOut, donor.OptedOut ? Never : null),
            new(SkipReason.Paused, donor.PausedUntil?.DayNumber + 1),
            new(SkipReason.DonationInterval, donor.LastDonatedOn?.DayNumber + region.DonationIntervalDays),
            new(SkipReason.NotifiedRecently, lastNotified?.DayNumber + region.K),
            new(SkipReason.NotDue, donor.CycleStart.DayNumber),
        ];

        SkipReason? reason = null;
        var firstDay = date.DayNumber;
        foreach (var bar in bars)
        {
            if (bar.FirstFreeDay is { } free && free > date.DayNumber)
            {
                reason ??= bar.Reason;
                firstDay = Math.Max(firstDay, free);
            }
        }

        if (firstDay == Never)
        {
            return new Verdict(reason, null);
        }

        var daysIntoCycle = (firstDay - donor.CycleStart.DayNumber) % region.K;
        if (region.Timing == Timing.Fixed && daysIntoCycle > 0)
        {
            reason ??= SkipReason.NotDue;
            firstDay += region.K - daysIntoCycle;
        }

        return new Verdict(reason, DateOnly.FromDayNumber(firstDay));
    }

    /// <param name="FirstFreeDay">
    /// The number of the first day on which it does not hold; null where it never held.
    /// </param>
    private readonly record struct Bar(SkipReason Reason, int? FirstFreeDay);

    private readonly record struct Verdict(SkipReason? Reason, DateOnly? NextDueOn);
}
