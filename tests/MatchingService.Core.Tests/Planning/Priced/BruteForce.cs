using Google.OrTools.LinearSolver;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced;

/// <summary>
/// The best of all policies, by a linear program with a variable for each donor, day, set of open recipients and
/// choice.
/// </summary>
internal static class BruteForce
{
    /// <returns>Null where no policy meets γ at a level of <paramref name="leastLevel"/> or more.</returns>
    public static double? Optimum(MatchingProblem problem, double gamma, FairnessMode mode, double leastLevel = 0)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var level =
            mode == FairnessMode.Floor
                ? solver.MakeNumVar(1, 1, "")
                : solver.MakeNumVar(leastLevel, double.PositiveInfinity, "");
        var received = problem.Normalization.Select(_ => new LinearExpr()).ToArray();
        var choices = new List<ChoiceTerm>();
        for (var donor = 0; donor < problem.Graph.DonorCount; donor++)
        {
            AddDonor(solver, problem, donor, choices);
        }

        choices.ForEach(choice => received[choice.Recipient] += choice.Notifications * choice.Weight);
        AddCaps(solver, problem, choices);

        foreach (
            var recipient in Enumerable
                .Range(0, received.Length)
                .Where(recipient => problem.Normalization[recipient] > 0)
        )
        {
            var normalized =
                (received[recipient] + (problem.HeadStart?[recipient] ?? 0)) / problem.Normalization[recipient];
            solver.Add(normalized >= gamma * level);
            if (mode == FairnessMode.Proportional)
            {
                solver.Add(normalized <= level);
            }
        }

        solver.Maximize(
            Total(choices, choice => choice.Weight * (problem.Value?[choice.Donor].At(choice.Recipient) ?? 1))
        );
        var status = solver.Solve();
        Assert.Contains(status, new[] { Solver.ResultStatus.OPTIMAL, Solver.ResultStatus.INFEASIBLE });
        return status == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : null;
    }

    /// <summary>The caps hold in expectation. Each day has one date, whose slots count when it is open.</summary>
    private static void AddCaps(Solver solver, MatchingProblem problem, List<ChoiceTerm> choices)
    {
        foreach (var day in choices.GroupBy(choice => choice.Day))
        {
            if (problem.DailyLimit is { } limit)
            {
                solver.Add(Total(day, _ => 1) <= limit);
            }

            foreach (var date in day.GroupBy(choice => (day.Key * problem.Graph.RecipientCount) + choice.Recipient))
            {
                if (problem.Calendar is { } calendar && double.IsFinite(calendar.Room[date.Key]))
                {
                    var slots = calendar.Chance[date.Key] * calendar.Room[date.Key];
                    solver.Add(Total(date, choice => choice.Weight * calendar.ShowRate) <= slots);
                }
            }
        }
    }

    private static LinearExpr Total(IEnumerable<ChoiceTerm> choices, Func<ChoiceTerm, double> amount) =>
        choices.Aggregate(new LinearExpr(), (sum, choice) => sum + (choice.Notifications * amount(choice)));

    private static void AddDonor(Solver solver, MatchingProblem problem, int donor, List<ChoiceTerm> choices)
    {
        var free = Enumerable
            .Range(0, problem.Days + problem.K)
            .Select(day => new LinearExpr() + (day == problem.FirstDay[donor] ? 1 : 0))
            .ToArray();
        for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.DayStep)
        {
            foreach (var (open, chance) in problem.Outcomes(donor, day))
            {
                var idle = solver.MakeNumVar(
                    0,
                    open == 0 || problem.HasCaps || problem.Timing == Timing.Flexible ? 1 : 0,
                    ""
                );
                LinearExpr notified = new();
                foreach (
                    var edge in Enumerable.Range(0, problem.Graph.Degree(donor)).Where(edge => (open >> edge & 1) == 1)
                )
                {
                    var choice = solver.MakeNumVar(0, 1, "");
                    var recipient = problem.Graph.Recipients(donor)[edge];
                    choices.Add(
                        new ChoiceTerm(donor, day, recipient, problem.Graph.Weights(donor, day)[edge], choice * chance)
                    );
                    notified += choice;
                }

                solver.Add(notified + idle == free[day]);
                free[day + problem.K] += notified * chance;
                free[day + problem.DayStep] += idle * chance;
            }
        }
    }

    private sealed record ChoiceTerm(int Donor, int Day, int Recipient, double Weight, LinearExpr Notifications);
}
