using MatchingService.Core;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Engine.Snapshot;

public class EligibilityTests
{
    private const int Days = 40;

    [Theory]
    [InlineData(Timing.Fixed, 0, 1)]
    [InlineData(Timing.Flexible, 0, 1)]
    [InlineData(Timing.Fixed, 2, 4)]
    internal async Task The_rule_agrees_with_the_databases_backstop_and_with_its_own_next_due_day(
        Timing timing,
        int noticeDays,
        int visitDays
    )
    {
        await using var service = await TestService.Sandbox();
        await service.Execute(
            $"""
            SELECT setseed(0.5);
            CREATE FUNCTION some_day() RETURNS date LANGUAGE sql
            RETURN CASE WHEN random() < 0.4 THEN date '{Town.Date(-10)}' + (random() * 30)::int END;
            INSERT INTO donors (id, region_id, latitude, longitude, opted_out, cycle_start,
                paused_until, last_donated_on, reported_donation_on, deferred_until)
            SELECT n, 'default', 0, 0, random() < 0.1, date '2020-01-01' + n, some_day(), some_day(), some_day(),
                CASE WHEN n % 20 = 0 THEN 'infinity' ELSE some_day() END
            FROM generate_series(1, 200) AS n
            """
        );
        var region = new Region
        {
            Id = Region.DefaultId,
            K = 3,
            DonationIntervalDays = 9,
            Timing = timing,
            NoticeDays = noticeDays,
            VisitDays = visitDays,
        };
        var barred = await service.Query<string>(
            $"""
            SELECT id || ' ' || day FROM donors d, generate_series(0, {Days - 1}) AS day
            WHERE donor_is_barred(d, date '{Town.Date(
                noticeDays + visitDays - 1
            )}' + day, {region.DonationIntervalDays})
            """
        );

        var refused = new List<string>();
        foreach (var donor in await Donors(service, region))
        {
            var dates = Enumerable.Range(0, Days).Select(TestService.Start.AddDays).ToList();
            var reasons = dates.ConvertAll(date => donor.WhyNotDue(region, date));
            refused.AddRange(
                reasons
                    .Index()
                    .Where(day => day.Item is not (null or SkipReason.NotDue))
                    .Select(day => $"{donor.Id} {day.Index}")
            );

            var firstDue = reasons.IndexOf(null);
            Assert.Equal(firstDue < 0 ? null : dates[firstDue], donor.NextDueOn(region, TestService.Start));
        }

        Assert.NotEmpty(barred);
        Assert.Equal(barred.Order(), refused.Order());
    }

    private static async Task<List<DonorRow>> Donors(TestService service, Region region)
    {
        await using var db = service.NewContext();
        var blocks = await DonorReader.UpcomingAsync(db, region, TestService.Start, Days, null, default).ToListAsync();
        return [.. blocks.SelectMany(block => block)];
    }
}
