using MatchingService.Core;
using MatchingService.Core.Admission;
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
    public static bool TakesPart(this RegionDay day, in DonorRow donor, DayOutcome outcome)
    {
        var reason = donor.WhyNotDue(day.Region, day.Date);
        if (reason is not null)
        {
            outcome.Skipped[(int)reason]++;
        }

        return reason is null || day.IsRandDay(donor);
    }

    public static bool IsRandDay(this RegionDay day, in DonorRow donor) =>
        donor.NextRandDay(day.Region, day.Date) == day.Date;

    /// <summary>The first of today's visit dates that suits the donor, counted from 0.</summary>
    public static int FirstDateOf(this RegionDay day, in DonorRow donor) =>
        donor.FirstVisitOn(day.Region, day.Date).DayNumber - day.Visits.Window.From.DayNumber;

    /// <summary>Notes that <c>rand</c> would have notified the donor today.</summary>
    public static void CountRandTurn(this RegionDay day, in DonorRow donor, int arm, DayOutcome outcome)
    {
        if (day.IsRandDay(donor))
        {
            outcome.Due[arm]++;
        }

        if (day.Region.Timing == Timing.Flexible)
        {
            outcome.RandNotified.Add(donor.Id);
        }
    }

    /// <summary>Why a donor of a block has no open recipient.</summary>
    public static SkipReason WhyNoneIsOpen(this EdgeBlock edges, int donor) =>
        edges.Unscored(donor).Count > 0 ? SkipReason.Unscored
        : !edges.AnyInRange(donor) ? SkipReason.NoRecipientInRange
        : edges.Recipients(donor).IsEmpty ? SkipReason.NoCompatibleRecipient
        : SkipReason.NoOpenRecipient;

    public static Pick ToPick(
        this RegionDay day,
        in DonorRow donor,
        int arm,
        Invitation invitation,
        double distanceKm,
        Baseline baseline
    )
    {
        var features = new float[FeatureCatalogue.Count];
        FeatureCatalogue.Write(
            EdgeBlock.FactsOf(day, donor),
            day.RecipientFacts[invitation.Recipient],
            distanceKm,
            features
        );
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
}
