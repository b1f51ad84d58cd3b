using MatchingService.Core.Capacity;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Tests.Planning.Priced.Need;

public class DrivePlanTests
{
    private const int VisitDays = 7;

    // The two runs that are left bring 8 of its 24 slots, and the next period's five bring the rest. The best policy
    // that ignores γ is fair here too, and would give it a third of these donors.
    [Fact]
    public void A_drive_early_in_the_next_period_gets_the_donors_of_this_periods_runs()
    {
        var problem = Town(days: 2, driveDate: VisitDays - 1, slots: 24);

        Assert.InRange(problem.Plan(0.8).Report.ExpectedWeights[0], 7.5, 8.01);
    }

    // The second bank is behind, and gets a donor only by outbidding the drive.
    [Fact]
    public void A_bank_keeps_its_margin_beside_a_drive_that_could_take_every_donor()
    {
        var town = Town(days: 1, driveDate: 0, slots: 5);
        var problem = town with { HeadStart = [0, 4, 2], Normalization = [4, 10, 10], Margin = [0, 0.01, 0.01] };

        var weights = problem.Plan(0.8).Report.ExpectedWeights;

        Assert.InRange(weights[2] / 10, (0.8 * 0.4) + 0.009, (0.8 * 0.41) + 0.011);
    }

    /// <summary>A drive and two banks without slots. Each day 100 donors of weight 0.04 reach all three.</summary>
    private static MatchingProblem Town(int days, int driveDate, double slots)
    {
        var cells = Enumerable.Range(0, (days + VisitDays - 1) * 3).ToList();
        var calendar = new SlotCalendar
        {
            Recipients = 3,
            Days = days,
            VisitDays = VisitDays,
            Chance = [.. cells.Select(cell => cell % 3 > 0 || cell / 3 == driveDate ? 1.0 : 0)],
            Room = [.. cells.Select(cell => cell % 3 > 0 ? double.PositiveInfinity : slots)],
        };
        var problem = Problems.Of(100, 3, (_, _, _) => 0.04, days).WithCalendar(calendar);
        return problem with
        {
            Normalization = Normalization.Exact(problem),
            IsDrive = [true, false, false],
            LostSlots = [0, double.PositiveInfinity, double.PositiveInfinity],
            SettledSlots = [0, 0, 0],
        };
    }
}
