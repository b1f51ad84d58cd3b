using MatchingService.Core.Admission;
using MatchingService.Core.Capacity;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>What a day does with each donor around the choice itself, with caps or without.</summary>
internal static class DonorTurns
{
    /// <summary>
    /// Whether the donor is due today for us or for <c>rand</c>. One who is not due for us is counted.
    /// </summary>
    public static bool TakesPart(this RegionDay day, in DonorRow donor, DayCounts counts)
    {
        var reason = donor.WhyNotDue(day.Rules, day.Date);
        if (reason is not null)
        {
            counts.Skipped[(int)reason]++;
        }

        return reason is null || day.IsRandDay(donor);
    }

    public static bool IsRandDay(this RegionDay day, in DonorRow donor) =>
        donor.NextRandDay(day.Rules, day.Date) == day.Date;

    /// <summary>Those of today's visit dates that suit the donor.</summary>
    public static VisitDates DatesOf(this RegionDay day, in DonorRow donor) => donor.VisitDatesOn(day.Rules, day.Date);

    /// <summary>
    /// Counts a due donor's turn. One that may wait is used up, unless all of their recipients are closed or full.
    /// </summary>
    /// <param name="open">How many of their recipients have room for them.</param>
    /// <returns>Whether a turn that may wait is used up, which <see cref="DayOutcome.RandNotified"/> records.</returns>
    public static bool CountTurn(
        this RegionDay day,
        in DonorRow donor,
        EdgeBlock edges,
        int index,
        int open,
        DayCounts counts
    )
    {
        var mayWait = donor.HasWaitingTurn(day.Region);
        if (mayWait && open == 0 && !edges.Recipients(index).IsEmpty)
        {
            return false;
        }

        counts.Reach.Add(donor.Location, edges.AnyInRange(index));
        return mayWait;
    }

    /// <summary>Notes that <c>rand</c> would have notified the donor today.</summary>
    public static void CountRandTurn(this RegionDay day, in DonorRow donor, int arm, DayCounts counts)
    {
        if (day.IsRandDay(donor))
        {
            counts.Due[arm]++;
        }
    }

    /// <summary>Why a donor of a block has no open recipient.</summary>
    public static SkipReason WhyNoneIsOpen(this RegionDay day, in DonorRow donor, EdgeBlock edges, int index) =>
        edges.Unscored(index).Count > 0 ? SkipReason.Unscored
        : !edges.AnyInRange(index) ? SkipReason.NoRecipientInRange
        : edges.Recipients(index).IsEmpty ? SkipReason.NoCompatibleRecipient
        : day.CapsBarAll(donor, edges.Recipients(index)) ? SkipReason.YearlyCap
        : SkipReason.NoOpenRecipient;

    public static Pick ToPick(
        this RegionDay day,
        in DonorRow donor,
        in DonorFacts facts,
        int arm,
        Invitation invitation,
        double distanceKm,
        Baseline baseline
    )
    {
        var features = new float[FeatureCatalogue.Count];
        FeatureCatalogue.Write(facts, day.RecipientFacts[invitation.Recipient], distanceKm, features);
        return new Pick(
            donor.Id,
            invitation.Recipient,
            arm,
            invitation.Weight,
            distanceKm,
            invitation.Candidates,
            invitation.Propensity,
            features,
            donor.Facts.AttributesJson,
            baseline,
            day.Visits.Window.From.AddDays(invitation.Date),
            donor.BloodType
        );
    }

    private static bool CapsBarAll(this RegionDay day, in DonorRow donor, ReadOnlySpan<int> recipients)
    {
        foreach (var recipient in recipients)
        {
            if (!donor.IsAtCap(day.Rules, day.Recipients[recipient].Product, day.Date))
            {
                return false;
            }
        }

        return true;
    }
}
