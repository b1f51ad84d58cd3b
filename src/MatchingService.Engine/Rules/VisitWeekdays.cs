using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>A donor is invited only to the weekdays on which they can give.</summary>
internal sealed class VisitWeekdays : Rule
{
    public override RuleFields Reads => new() { OfDonor = [nameof(Donor.VisitWeekdays)] };

    public static bool AnySuits(in DonorRow donor, int firstVisit, int lastVisit)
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
}
