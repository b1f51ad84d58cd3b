using MatchingService.Core;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>
/// A donor is not notified before their first day. Under fixed timing they then have one day in K. A notification that
/// is already chosen keeps its day and its visit date, so only a later first day cancels it.
/// </summary>
internal sealed class Turn : Rule
{
    /// <summary>How long a turn waits for one of the donor's weekdays, its own day included.</summary>
    public const int WaitingDays = 7;

    public override RuleFields Reads =>
        new()
        {
            OfDonor = [nameof(Donor.CycleStart), nameof(Donor.VisitWeekdays)],
            OfRegion = [nameof(Region.K), nameof(Region.Timing), nameof(Region.NoticeDays), nameof(Region.VisitDays)],
        };

    public static bool MayWait(Region region) => region.Timing == Timing.Fixed && region.VisitDays < 7;

    /// <summary>For an appeal, a first day within K days only sets the donor's turn, and a later one is a bar.</summary>
    public static bool BarsAppeal(in DonorRow donor, Region region, DateOnly today) =>
        donor.CycleStart.DayNumber >= today.DayNumber + region.K;

    /// <summary>The donor as <c>volume: needed</c> sees them: from their first day on, every day is their turn.</summary>
    public static DonorRow Waived(in DonorRow donor, DateOnly today) =>
        donor.CycleStart < today ? donor with { CycleStart = today } : donor;

    public static int FirstFrom(in DonorRow donor, Region region, int day)
    {
        day = Math.Max(day, donor.CycleStart.DayNumber);
        if (region.Timing == Timing.Flexible)
        {
            return day;
        }

        var daysIntoCycle = (day - donor.CycleStart.DayNumber) % region.K;
        var turn = day - daysIntoCycle;
        var isTurn = donor.HasWaitingTurn(region)
            ? daysIntoCycle < WaitingDays && !(donor.RandNotifiedOn?.DayNumber >= turn)
            : daysIntoCycle == 0;
        return isTurn ? day : turn + region.K;
    }
}
