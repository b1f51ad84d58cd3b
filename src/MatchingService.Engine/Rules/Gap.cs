using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>Two notifications of a donor are at least K days apart, or their own gap where that is longer.</summary>
internal sealed class Gap : Rule
{
    public override RuleFields Reads =>
        new()
        {
            OfDonor =
            [
                nameof(Donor.K),
                nameof(Donor.UrgentAppeals),
                nameof(Donor.LastNotifiedOn),
                nameof(Donor.PreviousNotifiedOn),
            ],
            OfRegion = [nameof(Region.K), nameof(Region.AppealGapDays)],
        };

    public static int Days(in DonorRow donor, Region region) => Math.Max(region.K, donor.Wishes.K ?? 0);

    /// <summary>Only the donor's own consent lets an appeal come sooner.</summary>
    public static int DaysForAppeal(in DonorRow donor, Region region) =>
        Math.Max(region.AppealGapDays, donor.Wishes.UrgentAppeals ? 0 : Days(donor, region));
}
