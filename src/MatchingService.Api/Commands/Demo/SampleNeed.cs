using MatchingService.Core.Policies;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Commands.Demo;

/// <summary>The notice, opening days, slots, stock and donation rules of the demo's harbour town.</summary>
internal static class SampleNeed
{
    private const int BankSlots = 3;
    private const int DriveSlots = 12;

    private static readonly SampleRegion Harbour = SampleRegion.Harbour;

    public static object Settings =>
        new
        {
            Harbour.K,
            Harbour.RadiusKm,
            PeriodDays = SampleData.Days,
            NoticeDays = 2,
            VisitDays = 5,
            DailyLimit = 250,
            MaxAge = 64,
            DonationRules = new[]
            {
                new
                {
                    Product = "whole",
                    Sex = "male",
                    IntervalDays = 84,
                    MaxPerYear = 4,
                },
                new
                {
                    Product = "whole",
                    Sex = "female",
                    IntervalDays = 112,
                    MaxPerYear = 3,
                },
            },
            Policy = new PolicyChoice
            {
                Name = PolicyName.Priced,
                Gamma = 0.8,
                Fairness = FairnessMode.Floor,
            },
        };

    public static object Stock =>
        new[]
        {
            new { BloodType = "O-", Days = 1.5 },
            new { BloodType = "O+", Days = 5.0 },
            new { BloodType = "A+", Days = 9.0 },
            new { BloodType = "B+", Days = 7.0 },
            new { BloodType = "AB+", Days = 12.0 },
        };

    public static IEnumerable<object> OpeningHours =>
        Harbour
            .Sites.Where(site => site.DriveDays is null)
            .Select(site => new
            {
                site.Id,
                OpenWeekdays = "Mon-Fri",
                Slots = BankSlots,
            });

    /// <summary>For the days played and as many again, so that the clock can be moved on.</summary>
    public static IEnumerable<object> Drives =>
        from site in Harbour.Sites
        from date in Enumerable.Range(0, 2 * SampleData.Days).Select(SampleData.ExperimentStart.AddDays)
        where site.DriveDays?.Contains(date.DayOfWeek) == true
        select new
        {
            RecipientId = site.Id,
            Date = date,
            Available = true,
            Slots = DriveSlots,
        };
}
