using MatchingService.Core;
using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Rules;

/// <summary>
/// Who may be notified, from which day, and for which dates, by the <see cref="RuleBook"/>. The run, the preview, the
/// plan's sample, appeals and the candidates route all ask here.
/// </summary>
internal static class Eligibility
{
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
            offDays |= VisitWeekdays.AnySuits(donor, today + region.NoticeDays, today + DaysAhead(region))
                ? 0
                : 1 << day;
        }

        return new Cadence(Gap.Days(donor, region), (byte)offDays);
    }

    /// <summary>Why an appeal of today cannot ask the donor for a product on a date; null where it can.</summary>
    public static SkipReason? WhyNotForAppeal(
        this in DonorRow donor,
        RegionRules rules,
        DateOnly today,
        DateOnly visitDate,
        Product product
    )
    {
        var visit = visitDate.DayNumber;
        var gapEnd = donor.Facts.LastNotifiedOn?.DayNumber + Gap.DaysForAppeal(donor, rules.Region);
        return VisitBars.Of(donor, rules, [product], visit, visit).Reason is { } bar ? bar
            : JudgeDayBars(donor, rules.Region, today.DayNumber, isAppeal: true).Reason is { } dayBar ? dayBar
            : gapEnd > today.DayNumber ? SkipReason.NotifiedRecently
            : Turn.BarsAppeal(donor, rules.Region, today) ? SkipReason.NotDue
            : !donor.Wishes.CanGiveOn(visit) ? SkipReason.VisitWeekdays
            : null;
    }

    /// <summary>The dates that a notification of this day may invite the donor to.</summary>
    public static VisitDates VisitDatesOn(this in DonorRow donor, RegionRules rules, DateOnly date)
    {
        var first = date.DayNumber + rules.Region.NoticeDays;
        var free = VisitBars.Of(donor, rules, rules.Products, first, date.DayNumber + DaysAhead(rules.Region)).Free;
        var barred = VisitDates.Before(free.First - first);
        for (var offset = 0; offset < rules.Region.VisitDays; offset++)
        {
            var suits = first + offset < free.End && donor.Wishes.CanGiveOn(first + offset);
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
        donor.Wishes.VisitWeekdays is not null && Turn.MayWait(region);

    private static int DaysAhead(Region region) => region.NoticeDays + region.VisitDays - 1;

    private static int CapEnd(this in DonorRow donor, RegionRules rules, Product product) =>
        donor.Donations.CapEnd(rules, donor.Sex, product);

    private static Verdict Judge(in DonorRow donor, RegionRules rules, DateOnly date, DateOnly? lastNotified)
    {
        var region = rules.Region;
        var today = date.DayNumber;
        var daysAhead = DaysAhead(region);
        var (free, reason) = VisitBars.Of(donor, rules, rules.Products, today + region.NoticeDays, today + daysAhead);
        var gapEnd = lastNotified?.DayNumber + Gap.Days(donor, region) ?? 0;
        var (firstFreeDay, dayBar) = JudgeDayBars(donor, region, today, isAppeal: false);
        reason ??= dayBar ?? (gapEnd > today ? SkipReason.NotifiedRecently : null);

        // A donor may be notified as soon as the last date that they could be invited to is free.
        var day = Math.Max(Math.Max(firstFreeDay, free.First - daysAhead), gapEnd);
        for (; day <= DateOnly.MaxValue.DayNumber - region.K - daysAhead; day++)
        {
            day = Turn.FirstFrom(donor, region, day);
            reason ??= day > today ? SkipReason.NotDue : null;
            var firstVisit = Math.Max(day + region.NoticeDays, free.First);
            if (firstVisit >= free.End)
            {
                break;
            }

            if (VisitWeekdays.AnySuits(donor, firstVisit, Math.Min(day + daysAhead, free.End - 1)))
            {
                return new Verdict(reason, DateOnly.FromDayNumber(day));
            }

            reason ??= SkipReason.VisitWeekdays;
        }

        return new Verdict(reason ?? SkipReason.NotDue, null);
    }

    private static (int FirstFreeDay, SkipReason? Reason) JudgeDayBars(
        in DonorRow donor,
        Region region,
        int today,
        bool isAppeal
    )
    {
        var first = today;
        SkipReason? reason = null;
        foreach (var bar in RuleBook.DayBars)
        {
            var free = isAppeal && !bar.BarsAppeals ? 0 : bar.FirstFreeDay(donor, region);
            first = Math.Max(first, free);
            reason ??= free > today ? bar.Reason : null;
        }

        return (first, reason);
    }

    private readonly record struct Verdict(SkipReason? Reason, DateOnly? NextDueOn);
}
