using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>A donor with a booking for today or later is not asked, by a run or by an appeal.</summary>
internal sealed class Booked() : DayBar(SkipReason.Booked, barsAppeals: true)
{
    public override RuleFields Reads => new() { OfDonor = [nameof(Donor.BookedUntil)] };

    public override int FirstFreeDay(in DonorRow donor, Region region) => FreeDays.After(donor.BookedUntil).First;
}
