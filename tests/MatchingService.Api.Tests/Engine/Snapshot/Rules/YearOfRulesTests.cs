using System.Text.Json;

namespace MatchingService.Api.Tests.Engine.Snapshot.Rules;

/// <summary>Each day's notifications and appeals are set against what <see cref="RuleChecker"/> allows.</summary>
[StartsEarly]
public class YearOfRulesTests
{
    private readonly HashSet<string> decisive = [];
    private HospitalTown town;
    private RandomTown random;

    [Fact]
    public async Task In_a_year_of_random_rules_wishes_donations_and_appeals_nobody_is_notified_against_a_rule_or_missed()
    {
        await using var sandbox = new SharedSandbox();
        await sandbox.InitializeAsync();
        town = await HospitalTown.Open(sandbox);
        random = new RandomTown(town, new Random(1));
        await random.Fill(donors: 50);

        for (var day = 0; day < 366; day++)
        {
            await town.SetDay(day);
            await random.Change(day);
            Func<int, Task>[] steps =
                day % 10 == 0 ? [Appeal, Run]
                : day % 10 == 3 ? [Run, Appeal]
                : [Run];
            foreach (var step in steps)
            {
                await step(day);
            }
        }

        // A rule that never decided a case alone would not have been tested.
        Assert.Equal(
            [
                "K",
                "appeal gap",
                "cap",
                "closed",
                "deferral",
                "distance",
                "interval",
                "opt-out",
                "own distance",
                "own gap",
                "pause",
                "plasma",
                "platelets",
                "too old",
                "too young",
                "weekday",
                "whole",
            ],
            decisive.Order(StringComparer.Ordinal)
        );
    }

    private async Task Run(int day)
    {
        var region = random.Region;
        var sent = (await town.Play(day)).Notifications.ToDictionary(one => one.Text("donorId"));
        foreach (var donor in random.Donors)
        {
            var allowed = (
                from site in random.Sites
                from visit in Enumerable.Range(day + region.NoticeDays, region.VisitDays)
                where Allows(donor, site, day, visit, region.RadiusKm, site.Patients, isAppeal: false)
                select (Site: town.Id(site.Name), Date: Town.Date(visit))
            ).ToList();
            var (may, must) = TurnOf(donor, day);
            var what =
                $"Day {day}: {JsonSerializer.Serialize(new { donor, given = donor.Donations.Select(one => $"{one}"), region })}";
            if (sent.GetValueOrDefault(town.Id(donor.Name)) is not { } one)
            {
                Assert.False(must && allowed.Count > 0, $"Missed. {what}");
                continue;
            }

            var invitation = (one.Text("recipientId"), one.Text("visitDate"));
            Assert.True(may && allowed.Contains(invitation), $"Against a rule: {one}. {what}");
            Assert.Equal("chosen", one.Text("status"));
            donor.LastNotified = day;
        }
    }

    private async Task Appeal(int day)
    {
        var site = random.Any([random.Sites[0], random.Sites[2]]);
        var visit = day + random.Any([0, 0, 2]);
        var radiusKm = random.Any([6, 12, 30]);
        string[] patients = [random.Any(["A+", "B-", "AB-"])];
        var allowed = random.Donors.FindAll(donor =>
            donor.BloodType is not null && Allows(donor, site, day, visit, radiusKm, patients, isAppeal: true)
        );

        var asked = await town.Ask(
            $"appeal-{day}",
            new
            {
                recipientId = town.Id(site.Name),
                visitDate = Town.Date(visit),
                radiusKm,
                bloodTypes = patients,
            }
        );

        Assert.Equal(allowed.Select(donor => donor.Name).Order(StringComparer.Ordinal), asked);
        allowed.ForEach(donor => donor.LastNotified = day);
    }

    private bool Allows(
        CheckedDonor donor,
        CheckedSite site,
        int day,
        int visit,
        double radiusKm,
        string[] patients,
        bool isAppeal
    )
    {
        var broken = RuleChecker
            .Broken(random.Region, donor, site, visit, radiusKm, patients)
            .Concat(RuleChecker.BrokenGaps(random.Region, donor, day, isAppeal))
            .ToList();
        decisive.UnionWith(broken.Count == 1 && (isAppeal || TurnOf(donor, day).May) ? broken : []);
        return broken.Count == 0;
    }

    // A turn waits up to a week for a donor's weekdays. It may have been used up under settings that have since changed.
    private (bool May, bool Must) TurnOf(CheckedDonor donor, int day)
    {
        var region = random.Region;
        var daysIntoCycle = (day - donor.FirstDay) % region.K;
        if (region.Timing == "flexible" || daysIntoCycle == 0)
        {
            return (true, true);
        }

        var waits = donor.Weekdays is not null && region.VisitDays < 7 && daysIntoCycle < 7;
        return (waits, waits && donor.ChangedOn <= day - daysIntoCycle);
    }
}
