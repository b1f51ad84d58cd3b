using MatchingService.Core.Statistics;

namespace MatchingService.Core.Tests.Statistics;

/// <summary>
/// The timing of <c>rand</c> against <c>priced</c> under flexible timing, with one true rate and actions three days
/// late.
/// The control notifies everyone on the first day of each week. The treatment waits for a day drawn evenly from the
/// week.
/// </summary>
public class LateActionTests(ITestOutputHelper output)
{
    private const int Experiments = 1_000,
        Donors = 1_000,
        Days = 56,
        K = 7,
        Groups = 64,
        DaysLate = 3;
    private const double Rate = 0.04,
        Alpha = 0.05;

    // Seven whole days after the notification's own.
    private const int DaysToMature = 8;

    [Fact]
    public void Only_mature_notifications_keep_false_alarms_under_one_in_twenty()
    {
        var random = new Random(1);
        var onAll = 0;
        var onMature = 0;
        for (var experiment = 0; experiment < Experiments; experiment++)
        {
            var treatment = Play(random, waits: true);
            var control = Play(random, waits: false);
            onAll += EverAlarms(treatment, control, leastAge: 0) ? 1 : 0;
            onMature += EverAlarms(treatment, control, leastAge: DaysToMature) ? 1 : 0;
        }

        output.WriteLine($"Of {Experiments} experiments, {onAll} on all notifications and {onMature} on mature ones");
        Assert.InRange(onMature, 0, Alpha * Experiments);
        Assert.InRange(onAll, 2 * Alpha * Experiments, Experiments);
    }

    /// <returns>
    /// For each day and group of donors, the notifications so far and all the actions that they will bring.
    /// </returns>
    private static Proportion[][] Play(Random random, bool waits)
    {
        var days = Enumerable.Range(0, Days).Select(_ => new Proportion[Groups]).ToArray();
        for (var week = 0; week < Days; week += K)
        {
            for (var donor = 0; donor < Donors; donor++)
            {
                var day = week + (waits ? random.Next(K) : 0);
                days[day][donor % Groups] += new Proportion(random.NextDouble() < Rate ? 1 : 0, 1);
            }
        }

        for (var day = 1; day < Days; day++)
        {
            days[day] = [.. days[day - 1].Zip(days[day], (before, added) => before + added)];
        }

        return days;
    }

    private static bool EverAlarms(Proportion[][] treatment, Proportion[][] control, int leastAge) =>
        Enumerable
            .Range(0, Days)
            .Where(today => today >= Math.Max(leastAge, DaysLate))
            .Select(today => Lift.Of(Seen(treatment, today, leastAge), Seen(control, today, leastAge), Alpha))
            .Any(lift => lift?.Low > 0 || lift?.High < 0);

    private static GroupedRate Seen(Proportion[][] arm, int today, int leastAge)
    {
        var counted = arm[today - leastAge];
        var arrived = arm[today - Math.Max(leastAge, DaysLate)];
        return GroupedRate.Of(arrived.Zip(counted, (acted, sent) => new Proportion(acted.Successes, sent.Trials)));
    }
}
