using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Rules;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;
using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Tests.Engine.Rules;

public class EligibilityTests
{
    private const int Days = 40;

    /// <summary>The last of these days are in the next year, when every donor is a year older.</summary>
    private static readonly DateOnly First = new(2026, 12, 5);

    private static readonly DonationRule[] Rules =
    [
        new()
        {
            Product = Product.Whole,
            Sex = Sex.Female,
            IntervalDays = 20,
        },
        new()
        {
            Product = Product.Whole,
            IntervalDays = 12,
            MaxPerYear = 3,
        },
        new()
        {
            Product = Product.Whole,
            Sex = Sex.Male,
            IntervalDays = 5,
            MaxPerYear = 4,
        },
        new()
        {
            Product = Product.Plasma,
            Sex = Sex.Male,
            IntervalDays = 2,
            MaxPerYear = 2,
        },
        new()
        {
            Product = Product.Platelets,
            Sex = Sex.Female,
            IntervalDays = 3,
            MaxPerYear = 0,
        },
    ];

    [Fact]
    public async Task The_rule_agrees_with_the_databases_backstop_and_with_its_own_next_due_day()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.SetDay(First);
        await AddRandomDonors(service);
        await using var db = service.NewContext();
        var region = await db.Regions.SingleAsync();
        (region.K, region.DonationIntervalDays) = (3, 9);
        var blocks = await DonorReader.UpcomingAsync(db, region, First, Days, null, default).ToListAsync();
        var donors = blocks.SelectMany(block => block).ToList();

        foreach (var hasRules in new[] { false, true })
        {
            region.DonationRules = hasRules ? Rules : null;
            region.MinAge = hasRules ? 18 : 0;
            region.MaxAge = hasRules ? 21 : null;
            await db.SaveChangesAsync();
            var barred = await service.Query<string>(
                $"""
                SELECT concat_ws(' ', d.id, product, day)
                FROM donors d, regions r, unnest(ARRAY['whole', 'plasma', 'platelets']) AS product,
                    generate_series(0, {Days + 10}) AS day
                WHERE donor_is_barred(d, r, product, date '{First:O}', date '{First:O}' + day, false)
                """
            );
            Assert.InRange(barred.Count, 5_000, 25_000);
            foreach (
                var (timing, noticeDays, visitDays) in new[]
                {
                    (Timing.Fixed, 0, 1),
                    (Timing.Flexible, 0, 1),
                    (Timing.Fixed, 2, 4),
                    (Timing.Flexible, 1, 8),
                }
            )
            {
                (region.Timing, region.NoticeDays, region.VisitDays) = (timing, noticeDays, visitDays);
                var rules = new RegionRules(region, Enum.GetValues<Product>());
                var barredSet = barred.ToHashSet();
                donors.ForEach(donor => AssertAgrees(donor, rules, barredSet));
            }
        }
    }

    private static void AssertAgrees(DonorRow donor, RegionRules rules, HashSet<string> barred)
    {
        var region = rules.Region;
        var due = new List<DateOnly>();
        for (var day = 0; day < Days; day++)
        {
            var date = First.AddDays(day);
            var dates = donor.VisitDatesOn(rules, date);
            var anySuits = false;
            foreach (var product in Enum.GetValues<Product>())
            {
                for (var offset = 0; offset < region.VisitDays; offset++)
                {
                    var visit = day + region.NoticeDays + offset;
                    var suits = !barred.Contains($"{donor.Id} {product.ToText()} {visit}");
                    Assert.Equal(suits, dates.Suits(product, offset));
                    Assert.Equal(suits, donor.WhyNotForAppeal(rules, date, First.AddDays(visit), product) is null);
                    anySuits |= suits;
                }
            }

            var reason = donor.WhyNotDue(rules, date);
            Assert.True(reason == SkipReason.NotDue || anySuits == (reason is null), $"{donor.Id} {date}: {reason}");
            due.AddRange(reason is null ? [date] : []);
        }

        var next = donor.NextDueOn(rules, First);
        Assert.Equal(due.Min(date => (DateOnly?)date), next < First.AddDays(Days) ? next : null);
    }

    private static Task AddRandomDonors(TestService service) =>
        service.Execute(
            $"""
            SELECT setseed(0.5);
            CREATE FUNCTION some_day() RETURNS date LANGUAGE sql
            RETURN CASE WHEN random() < 0.3 THEN date '{First:O}' - 10 + (random() * 30)::int END;
            INSERT INTO donors (id, region_id, latitude, longitude, opted_out, cycle_start, paused_until,
                last_donated_on, reported_donation_on, deferred_until, sex, birth_year, age, visit_weekdays)
            SELECT n, 'default', 0, 0, random() < 0.05, date '2020-01-01' + n, some_day(), some_day(), some_day(),
                CASE WHEN n % 20 = 0 THEN 'infinity' ELSE some_day() END, (ARRAY['female', 'male'])[n % 3],
                CASE WHEN random() < 0.4 THEN 2004 + (random() * 6)::int END,
                CASE WHEN random() < 0.3 THEN 17 + random() * 6 END,
                CASE WHEN random() < 0.3 THEN ARRAY[1 + n % 7, 1 + n % 5] END
            FROM generate_series(1, 200) AS n;
            UPDATE donors SET birth_date = make_date(birth_year, 2, 27) + id::int % 25 WHERE id::int % 2 = 0;
            UPDATE donors SET unreachable = id::int = 3, awaits_consent = id::int = 5, open_deferral = CASE id::int WHEN 7 THEN 'flag' END;
            INSERT INTO donations (donor_id, date, notification_id, kind)
            SELECT id, date '{First:O}' - (CASE WHEN random() < 0.3 THEN 0 ELSE 340 END + random() * 30)::int,
                gen_random_uuid(), (ARRAY['unstated', 'whole', 'plasma', 'platelets'])[1 + floor(random() * 4)]
            FROM donors, generate_series(1, 8) AS count WHERE count <= id::int % 9;
            SELECT refresh_donations(ARRAY(SELECT id FROM donors))
            """
        );
}
