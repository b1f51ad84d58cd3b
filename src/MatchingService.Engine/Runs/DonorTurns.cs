using MatchingService.Core.Day;
using MatchingService.Core.Policies;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>What a day does with each donor around the choice itself, with caps or without.</summary>
internal static class DonorTurns
{
    public static bool IsRandDay(this RegionDay day, in DonorRow donor) =>
        donor.NextRandDay(day.Rules, day.Date) == day.Date;

    /// <summary>A donor in the <see cref="Chooser"/>'s terms.</summary>
    public static DueDonor Describe(this RegionDay day, in DonorRow donor, int arm, short randAttempt, int planIndex) =>
        new(Draws.Hash(donor.Id))
        {
            Arm = donor.WhyNotDue(day.Rules, day.Date) is null ? arm : DueDonor.None,

            // Each arm's first tries, and then each arm's retries.
            BaselineGroup = randAttempt == 0 ? DueDonor.None : arm + (randAttempt > 1 ? day.Arms.Count : 0),
            PlanIndex = planIndex,
            UsualSite = day.PositionOf(donor.Facts.UsualSite),
            Value = day.Values.Of(donor.BloodType),
            Dates = donor.VisitDatesOn(day.Rules, day.Date),
            Cadence = donor.CadenceFrom(day.Rules, day.Date, day.Date),
        };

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

    /// <summary>Why a donor of a block has no open recipient.</summary>
    public static SkipReason WhyNoneIsOpen(this RegionDay day, in DonorRow donor, EdgeBlock edges, int index) =>
        edges.Unscored(index).Count > 0 ? SkipReason.Unscored
        : !edges.AnyInRange(index) ? SkipReason.NoRecipientInRange
        : edges.Recipients(index).IsEmpty ? SkipReason.NoCompatibleRecipient
        : day.CapsBarAll(donor, edges.Recipients(index)) ? SkipReason.YearlyCap
        : SkipReason.NoOpenRecipient;

    public static Pick ToPick(
        this RegionDay day,
        in DonorDetails donor,
        int arm,
        Invitation invitation,
        Baseline baseline
    )
    {
        var (_, recipient, date, weight, distanceKm, candidates, propensity) = invitation;
        var features = new float[FeatureCatalogue.Count];
        FeatureCatalogue.Write(donor.Facts, day.RecipientFacts[recipient], distanceKm, features);
        var visitDate = day.Visits.Window.From.AddDays(date);
        return new Pick(
            donor.Id,
            donor.Facts.AttributesJson,
            features,
            new(recipient, arm, weight, distanceKm, candidates, propensity, baseline, visitDate, donor.BloodType)
        );
    }

    /// <summary>One who is not due for us is counted, even if they are kept for <c>rand</c>.</summary>
    public static Span<DonorRow> KeepThoseTakingPart(this RegionDay day, DonorRow[] block, DayCounts counts)
    {
        var kept = 0;
        foreach (ref readonly var donor in block.AsSpan())
        {
            var reason = donor.WhyNotDue(day.Rules, day.Date);
            if (reason is not null)
            {
                counts.Skipped[(int)reason]++;
            }

            if (reason is null || day.IsRandDay(donor))
            {
                block[kept++] = donor;
            }
        }

        return block.AsSpan(0, kept);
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
