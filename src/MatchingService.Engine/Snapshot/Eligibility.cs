using MatchingService.Core;
using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// Who may be notified, from which day, and for which dates. The run, the preview, the plan's sample, appeals and the
/// candidates route all ask here, so a new bar is added once. SQL's <c>donor_is_barred</c> is the backstop for changes
/// that arrive during or after a run.
/// </summary>
internal static class Eligibility
{
    /// <summary>How long a turn waits for one of the donor's weekdays, its own day included.</summary>
    public const int WaitingTurnDays = 7;

    /// <summary>Why the donor cannot be notified on a date; null where they can.</summary>
    public static SkipReason? WhyNotDue(this in DonorRow donor, RegionRules rules, DateOnly date) =>
        Judge(donor, rules, date, donor.Facts.LastNotifiedOn).Reason;

    /// <summary>
    /// The first day from <paramref name="date"/> on which the donor may be notified; null for never.
    /// </summary>
    public static DateOnly? NextDueOn(this in DonorRow donor, RegionRules rules, DateOnly date) =>
        Judge(donor, rules, date, donor.Facts.LastNotifiedOn).NextDueOn;

    /// <summary>
    /// The same under <c>rand</c>, which never waits. Fairness is owed by these days, so waiting cannot lower what is
    /// owed.
    /// </summary>
    public static DateOnly? NextRandDay(this in DonorRow donor, RegionRules rules, DateOnly date)
    {
        var lastNotified = rules.Region.Timing == Timing.Flexible ? donor.RandNotifiedOn : donor.Facts.LastNotifiedOn;
        return Judge(donor, rules, date, lastNotified).NextDueOn;
    }

    /// <summary>The donor's own gap and days as a plan sees them.</summary>
    /// <param name="date">The plan's first day.</param>
    /// <param name="dueOn">The day of their next notification.</param>
    public static Cadence CadenceFrom(this in DonorRow donor, RegionRules rules, DateOnly date, DateOnly dueOn)
    {
        var region = rules.Region;
        if (donor.Wishes is { K: null, VisitWeekdays: null })
        {
            return default;
        }

        if (region.Timing == Timing.Fixed)
        {
            var next = Judge(donor with { RandNotifiedOn = dueOn }, rules, dueOn, dueOn).NextDueOn;
            return new Cadence(next?.DayNumber - dueOn.DayNumber ?? int.MaxValue);
        }

        var offDays = 0;
        for (var day = 0; day < 7; day++)
        {
            var today = date.DayNumber + day;
            offDays |= AnyWeekdaySuits(donor, today + region.NoticeDays, today + DaysAhead(region)) ? 0 : 1 << day;
        }

        return new Cadence(donor.GapDays(region), (byte)offDays);
    }

    /// <summary>The least days between two of the donor's daily notifications.</summary>
    public static int GapDays(this in DonorRow donor, Region region) => Math.Max(region.K, donor.Wishes.K ?? 0);

    /// <summary>Why an appeal of today cannot ask the donor for a product on a date; null where it can.</summary>
    /// <remarks>
    /// Every bar holds but the donor's turn, and only their own consent shortens their gap. A first day within K days
    /// only sets their turn, and a later one is a bar.
    /// </remarks>
    public static SkipReason? WhyNotForAppeal(
        this in DonorRow donor,
        RegionRules rules,
        DateOnly today,
        DateOnly visitDate,
        Product product
    )
    {
        var region = rules.Region;
        var gap = Math.Max(region.AppealGapDays, donor.Wishes.UrgentAppeals ? 0 : donor.GapDays(region));
        var visit = visitDate.DayNumber;
        return donor.OptedOut ? SkipReason.OptedOut
            : new VisitBars(donor, rules, [product]).Covering(visit, visit) is { } bar ? bar
            : donor.Facts.LastNotifiedOn?.DayNumber + gap > today.DayNumber ? SkipReason.NotifiedRecently
            : donor.CycleStart.DayNumber >= today.DayNumber + region.K ? SkipReason.NotDue
            : !donor.Wishes.CanGiveOn(visit) ? SkipReason.VisitWeekdays
            : null;
    }

    /// <summary>The dates that a notification of this day may invite the donor to.</summary>
    public static VisitDates VisitDatesOn(this in DonorRow donor, RegionRules rules, DateOnly date)
    {
        var first = date.DayNumber + rules.Region.NoticeDays;
        var bars = new VisitBars(donor, rules, rules.Products);
        var barred = VisitDates.Before(bars.FirstDay - first);
        for (var offset = 0; offset < rules.Region.VisitDays; offset++)
        {
            var suits = first + offset < bars.EndDay && donor.Wishes.CanGiveOn(first + offset);
            barred |= suits ? 0 : 1u << offset;
        }

        return rules.HasCaps
            ? new VisitDates(
                barred | VisitDates.Before(donor.CapEnd(rules, Product.Whole) - first),
                barred | VisitDates.Before(donor.CapEnd(rules, Product.Plasma) - first),
                barred | VisitDates.Before(donor.CapEnd(rules, Product.Platelets) - first)
            )
            : new VisitDates(barred, barred, barred);
    }

    /// <summary>Whether a product's cap bars every date that a notification of this day may invite to.</summary>
    public static bool IsAtCap(this in DonorRow donor, RegionRules rules, Product product, DateOnly date) =>
        rules.HasCaps && donor.CapEnd(rules, product) > date.DayNumber + DaysAhead(rules.Region);

    /// <summary>
    /// Whether the donor's turn waits up to a week for a day that suits them. Otherwise a cycle of whole weeks could
    /// fall on the wrong weekday for ever. The first day on which they have an open recipient uses the turn up.
    /// </summary>
    public static bool HasWaitingTurn(this in DonorRow donor, Region region) =>
        donor.Wishes.VisitWeekdays is not null && TurnsMayWait(region);

    public static bool TurnsMayWait(Region region) => region.Timing == Timing.Fixed && region.VisitDays < 7;

    private static int DaysAhead(Region region) => region.NoticeDays + region.VisitDays - 1;

    private static int CapEnd(this in DonorRow donor, RegionRules rules, Product product) =>
        donor.Donations.CapEnd(rules, donor.Sex, product);

    private static Verdict Judge(in DonorRow donor, RegionRules rules, DateOnly date, DateOnly? lastNotified)
    {
        if (donor.OptedOut)
        {
            return new Verdict(SkipReason.OptedOut, null);
        }

        var region = rules.Region;
        var today = date.DayNumber;
        var daysAhead = DaysAhead(region);
        var bars = new VisitBars(donor, rules, rules.Products);
        var gapEnd = lastNotified?.DayNumber + donor.GapDays(region) ?? 0;

        // Where several bars hold, the first gives the reason.
        var reason = bars.Covering(today + region.NoticeDays, today + daysAhead)
            ?? (gapEnd > today ? SkipReason.NotifiedRecently : null);

        // A donor may be notified as soon as the last date that they could be invited to is free.
        var day = Math.Max(Math.Max(today, bars.FirstDay - daysAhead), Math.Max(gapEnd, donor.CycleStart.DayNumber));
        for (; day <= DateOnly.MaxValue.DayNumber - region.K - daysAhead; day++)
        {
            day = FirstTurnFrom(donor, region, day);
            reason ??= day > today ? SkipReason.NotDue : null;
            var firstVisit = Math.Max(day + region.NoticeDays, bars.FirstDay);
            if (firstVisit >= bars.EndDay)
            {
                break;
            }

            if (AnyWeekdaySuits(donor, firstVisit, Math.Min(day + daysAhead, bars.EndDay - 1)))
            {
                return new Verdict(reason, DateOnly.FromDayNumber(day));
            }

            reason ??= SkipReason.VisitWeekdays;
        }

        return new Verdict(reason ?? SkipReason.NotDue, null);
    }

    private static int FirstTurnFrom(in DonorRow donor, Region region, int day)
    {
        if (region.Timing == Timing.Flexible)
        {
            return day;
        }

        var daysIntoCycle = (day - donor.CycleStart.DayNumber) % region.K;
        var turn = day - daysIntoCycle;
        var isTurn = donor.HasWaitingTurn(region)
            ? daysIntoCycle < WaitingTurnDays && !(donor.RandNotifiedOn?.DayNumber >= turn)
            : daysIntoCycle == 0;
        return isTurn ? day : turn + region.K;
    }

    private static bool AnyWeekdaySuits(in DonorRow donor, int firstVisit, int lastVisit)
    {
        for (var visit = firstVisit; visit <= lastVisit; visit++)
        {
            if (donor.Wishes.CanGiveOn(visit))
            {
                return true;
            }
        }

        return false;
    }

    private readonly record struct Verdict(SkipReason? Reason, DateOnly? NextDueOn);
}
