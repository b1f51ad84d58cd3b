using System.Runtime.CompilerServices;
using MatchingService.Core;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// Who may be notified, and from which day. The run, the preview, the plan's sample and the candidates route all ask
/// here, so a new bar is added once. SQL's <c>donor_is_barred</c> is the backstop for changes that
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

    /// <summary>The first date that a notification of this day may invite the donor to.</summary>
    public static DateOnly FirstVisitOn(this in DonorRow donor, Region region, DateOnly date)
    {
        var first = date.DayNumber + region.NoticeDays;
        foreach (var bar in BarsOnVisits(donor, region))
        {
            first = Math.Max(first, bar.FirstFreeDay ?? first);
        }

        return DateOnly.FromDayNumber(Math.Min(first, DateOnly.MaxValue.DayNumber));
    }

    /// <summary>The bars that are judged on the visit date.</summary>
    private static InlineArray3<Bar> BarsOnVisits(in DonorRow donor, Region region)
    {
        var bars = new InlineArray3<Bar>();
        var isDeferredForGood = donor.DeferredUntil == Donor.ForGood;
        bars[0] = new(SkipReason.Deferred, isDeferredForGood ? Never : donor.DeferredUntil?.DayNumber + 1);
        bars[1] = new(SkipReason.Paused, donor.PausedUntil?.DayNumber + 1);
        bars[2] = new(SkipReason.DonationInterval, donor.LastDonatedOn?.DayNumber + region.DonationIntervalDays);
        return bars;
    }

    private static Verdict Judge(in DonorRow donor, Region region, DateOnly date, DateOnly? lastNotified)
    {
        // A donor may be notified as soon as the last date that they could be invited to is free.
        var daysAhead = region.NoticeDays + region.VisitDays - 1;
        var onVisits = BarsOnVisits(donor, region);

        // Where several bars hold, the first gives the reason.
        ReadOnlySpan<Bar> bars =
        [
            new(SkipReason.OptedOut, donor.OptedOut ? Never : null),
            onVisits[0].EndingSooner(daysAhead),
            onVisits[1].EndingSooner(daysAhead),
            onVisits[2].EndingSooner(daysAhead),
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

        if (firstDay > DateOnly.MaxValue.DayNumber - region.K)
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
    private readonly record struct Bar(SkipReason Reason, int? FirstFreeDay)
    {
        public Bar EndingSooner(int days) => FirstFreeDay == Never ? this : new(Reason, FirstFreeDay - days);
    }

    private readonly record struct Verdict(SkipReason? Reason, DateOnly? NextDueOn);
}
