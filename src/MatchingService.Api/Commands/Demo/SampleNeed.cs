using MatchingService.Api.Commands.Shared;
using MatchingService.Core;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Hidden;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Commands.Demo;

/// <summary>The notice, opening days, slots, demand and moved drive of the demo's harbour town.</summary>
internal static class SampleNeed
{
    /// <summary>On the morning of the last day played, next Saturday's drive is put off to the Sunday.</summary>
    public const int MovedOn = SampleData.Days - 1;

    private const int MovedFrom = MovedOn + 6;
    private const int BankSlots = 3;
    private const int DriveSlots = 12;

    private static readonly int DriveAt = SampleRegion.Harbour.Sites.Count - 1;

    public static object Settings =>
        new
        {
            PeriodDays = SampleData.Days,
            NoticeDays = 2,
            VisitDays = 7,
            DailyLimit = 250,
            MaxAge = 64,
            Policy = new PolicyChoice
            {
                Name = PolicyName.Priced,
                Gamma = 0.8,
                Fairness = FairnessMode.Floor,
            },
        };

    public static IEnumerable<Call> Move =>
        [
            new(
                HttpMethod.Post,
                "/availability/import",
                new[]
                {
                    DriveDate(MovedFrom + 1, movedTo: null),
                    DriveDate(MovedFrom, SampleData.FirstDay.AddDays(MovedFrom + 1)),
                }
            ),
        ];

    public static void MoveDrive(BloodService blood) => blood.Close(DriveAt, MovedFrom, movedTo: MovedFrom + 1);

    /// <summary>Its donors are keen, but its hospitals use more O− than they can give.</summary>
    public static WorldOptions Shape(WorldOptions options) =>
        options with
        {
            BookingRate = 2,
            Demand = 1,
            ONegativeDemand = 12,
            StockDays = 14,
        };

    /// <summary>A drive has dates for the days played and as many again, so that the clock can be moved on.</summary>
    public static HiddenSite SiteOf(SampleSite site) =>
        site.DriveDays is { } weekdays
            ? new(site.Id, site.Place)
            {
                Slots = DriveSlots,
                DriveDays =
                [
                    .. Enumerable
                        .Range(
                            SampleData.ExperimentStart.DayNumber - SampleData.FirstDay.DayNumber,
                            2 * SampleData.Days
                        )
                        .Where(day => weekdays.Contains(SampleData.FirstDay.AddDays(day).DayOfWeek)),
                ],
            }
            : new(site.Id, site.Place)
            {
                Slots = BankSlots,
                OpenWeekdays = [Weekday.Mon, Weekday.Tue, Weekday.Wed, Weekday.Thu, Weekday.Fri],
            };

    private static object DriveDate(int day, DateOnly? movedTo) =>
        new
        {
            RecipientId = SampleRegion.Harbour.Sites[DriveAt].Id,
            Date = SampleData.FirstDay.AddDays(day),
            Available = movedTo is null,
            MovedTo = movedTo,
            Slots = DriveSlots,
        };
}
