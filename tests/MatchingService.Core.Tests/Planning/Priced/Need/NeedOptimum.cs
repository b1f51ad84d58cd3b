using Google.OrTools.LinearSolver;

namespace MatchingService.Core.Tests.Planning.Priced.Need;

/// <summary>
/// The greatest Σ value × weight, by a linear program with a variable for each donor, day and recipient. It is free to
/// divide donors and to choose any visit date. It reads the problem's data, and shares no code with the planner.
/// </summary>
internal static class NeedOptimum
{
    /// <param name="slots">The slots of each date, laid out like the calendar.</param>
    /// <param name="floors">The least weight of each recipient; null for none.</param>
    public static double Of(NeedCase city, double[] slots, double[] floors = null)
    {
        var (problem, calendar) = city;
        var recipients = calendar.Recipients;
        using var solver = Solver.CreateSolver("CLP");
        var limits = Rows(solver, problem.Days, _ => (0, problem.DailyLimit ?? double.PositiveInfinity));
        var received = Rows(solver, recipients, recipient => (floors?[recipient] ?? 0, double.PositiveInfinity));
        var dates = Rows(solver, slots.Length, at => (0, calendar.Chance[at] == 1 ? slots[at] : 0));

        // The visits that a day sends to a recipient are all given a date.
        var visits = Rows(solver, problem.Days * recipients, _ => (0, 0));
        for (var cell = 0; cell < visits.Length; cell++)
        {
            for (var ahead = 0; ahead < calendar.VisitDays; ahead++)
            {
                var booked = solver.MakeNumVar(0, double.PositiveInfinity, "");
                visits[cell].SetCoefficient(booked, -1);
                dates[cell + (ahead * recipients)].SetCoefficient(booked, 1);
            }
        }

        for (var donor = 0; donor < problem.Graph.DonorCount; donor++)
        {
            var notifiedOn = new Dictionary<int, Variable>();
            var step = problem.Timing == Timing.Fixed ? problem.K : 1;
            for (var day = problem.FirstDay[donor]; day < problem.Days; day += step)
            {
                var notified = notifiedOn[day] = solver.MakeNumVar(0, 1, "");
                limits[day].SetCoefficient(notified, 1);
                var isOneOfTheEdges = solver.MakeConstraint(0, 0);
                isOneOfTheEdges.SetCoefficient(notified, -1);
                for (var edge = 0; edge < problem.Graph.Degree(donor); edge++)
                {
                    var recipient = problem.Graph.Recipients(donor)[edge];
                    var weight = problem.Graph.Weights(donor, day)[edge];
                    var chosen = solver.MakeNumVar(0, 1, "");
                    isOneOfTheEdges.SetCoefficient(chosen, 1);
                    visits[(day * recipients) + recipient].SetCoefficient(chosen, calendar.ShowRate * weight);
                    received[recipient].SetCoefficient(chosen, weight);
                    solver.Objective().SetCoefficient(chosen, (problem.Value?[donor].At(recipient) ?? 1) * weight);
                }

                if (step == 1 && (day >= problem.FirstDay[donor] + problem.K - 1 || day == problem.Days - 1))
                {
                    var onceInKDays = solver.MakeConstraint(0, 1);
                    foreach (var recent in notifiedOn.Where(earlier => earlier.Key > day - problem.K))
                    {
                        onceInKDays.SetCoefficient(recent.Value, 1);
                    }
                }
            }
        }

        solver.Objective().SetMaximization();
        var status = solver.Solve();
        return status == Solver.ResultStatus.OPTIMAL
            ? solver.Objective().Value()
            : throw new InvalidOperationException($"The linear program is {status}.");
    }

    private static Constraint[] Rows(Solver solver, int count, Func<int, (double Least, double Most)> range) =>
        [.. Enumerable.Range(0, count).Select(range).Select(row => solver.MakeConstraint(row.Least, row.Most))];
}
