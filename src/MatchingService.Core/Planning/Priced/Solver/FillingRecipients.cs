using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Priced.Solver;

/// <summary>
/// Decides which recipients to fill and set aside from γ. "At least γH, or else full" is not a convex constraint, so
/// the choice is made before a search, and checked after it.
/// </summary>
internal static class FillingRecipients
{
    /// <summary>How far above the expected γH a recipient's slots may reach, and still count as below it.</summary>
    private const double Headroom = 1.05;

    /// <summary>A plan must expect a recipient to be this full, since a real day can fall a little short.</summary>
    private const double PlannedFullShare = 0.99;

    /// <summary>A drive is filled while its donors could take it to this share of its slots.</summary>
    private const double FillableShare = 0.5;

    /// <summary>
    /// Those who are full already, and those who would be before they reach γH. Where there is an upper limit, also
    /// those whom the best policy fills anyway, so that it does not hold them back, and the drives that can be filled. A
    /// drive is owed at most its slots, so γ alone would leave it short.
    /// </summary>
    /// <param name="constraints">With nobody set aside as full.</param>
    /// <param name="weights">Y under the best policy that ignores γ.</param>
    public static HashSet<int> Choose(FairnessConstraints constraints, MatchingProblem problem, double[] weights)
    {
        if (problem.Calendar is not { } calendar || constraints.Recipients.Length == 0)
        {
            return [];
        }

        var level = constraints.HasCeiling ? ExpectedLevel(constraints, problem, weights) : 1;
        return [.. constraints.Recipients.Where(recipient => IsFull(problem, recipient, 0) || FillsFirst(recipient))];

        bool FillsFirst(int recipient)
        {
            var room = calendar.WeightToFill(recipient);
            var greatest = (constraints.HeadStart[recipient] + room) / constraints.Owed[recipient];
            var canFill = IsFull(problem, recipient, Math.Min(room, constraints.Limits.MaxWeight[recipient]));
            var filled = (problem.SettledSlots?[recipient] ?? 0) / calendar.ShowRate;
            if (
                constraints.HasCeiling
                && IsDrive(problem, recipient)
                && room > 0
                && filled + constraints.Limits.MaxWeight[recipient]
                    >= FillableShare * (filled + RoomOfThisPeriod(problem, recipient))
            )
            {
                return true;
            }

            var fillsAnyway = constraints.HasCeiling && IsFull(problem, recipient, weights[recipient]);
            return problem.IsSmall?[recipient] != true
                && canFill
                && (fillsAnyway || greatest < Headroom * constraints.Gamma * level);
        }
    }

    /// <summary>
    /// The share of its price cap that is paid to fill a recipient. A bank that fills anyway needs little. With more, a
    /// neighbour that is short would have to outbid it, which takes many steps and wastes weight.
    /// </summary>
    /// <param name="weights">Y under the best policy that ignores γ.</param>
    public static double PremiumShare(MatchingProblem problem, int recipient, double[] weights) =>
        !IsDrive(problem, recipient) && IsFull(problem, recipient, weights[recipient]) ? 1.0 / 16 : 1;

    /// <summary>Those whom a solution does not fill after all. They must be judged like the others.</summary>
    /// <remarks>A drive has had all that it could get, and earlier dates that ended short must not starve its later ones.</remarks>
    public static int[] LeftShort(
        FairnessConstraints constraints,
        MatchingProblem problem,
        Solution solution,
        IEnumerable<int> chosen
    ) =>
        [
            .. chosen.Where(recipient =>
                !(constraints.HasCeiling && IsDrive(problem, recipient))
                && !IsFull(problem, recipient, 0)
                && !IsFull(problem, recipient, solution.Weights[recipient])
            ),
        ];

    /// <summary>The top of a band whose middle is the mean of those whom slots do not hold back.</summary>
    public static double ExpectedLevel(FairnessConstraints constraints, MatchingProblem problem, double[] weights)
    {
        var notFull = Array.FindAll(constraints.LevelSetters, recipient =>
            !IsFull(problem, recipient, weights[recipient])
        );
        var received = notFull.Sum(recipient => constraints.HeadStart[recipient] + weights[recipient]);
        var mean = notFull.Length > 0 ? received / notFull.Sum(recipient => constraints.Owed[recipient]) : 0;
        return Math.Max(mean, constraints.MeanNormalized(weights)) * 2 / (1 + constraints.Gamma);
    }

    /// <summary>A date that the next period can still fill counts by this period's share of the runs that it has left.</summary>
    private static double RoomOfThisPeriod(MatchingProblem problem, int drive)
    {
        var calendar = problem.Calendar!;
        double ShareOfRuns(int date) =>
            problem.SettledSlots is null
                ? 1
                : (double)calendar.DaysInvitingTo(date).Count() / Math.Min(date + 1, calendar.VisitDays);
        return Enumerable
            .Range(0, calendar.Dates)
            .Where(date => calendar.Chance[calendar.At(date, drive)] > 0)
            .Sum(date =>
                calendar.Chance[calendar.At(date, drive)] * calendar.WeightToFill(date, drive) * ShareOfRuns(date)
            );
    }

    private static bool IsDrive(MatchingProblem problem, int recipient) => problem.IsDrive?[recipient] == true;

    private static bool IsFull(MatchingProblem problem, int recipient, double weightAhead) =>
        problem.Fills(recipient, weightAhead, weightAhead > 0 ? PlannedFullShare : FullRecipients.FilledShare);
}
