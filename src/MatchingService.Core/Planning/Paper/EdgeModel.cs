using Google.OrTools.LinearSolver;

namespace MatchingService.Core.Planning.Paper;

/// <summary>
/// An <see cref="EdgeProgram"/> inside a solver: all of its rows, and the variables that have been added so far.
/// </summary>
internal sealed class EdgeModel : IDisposable
{
    private readonly EdgeProgram program;
    private readonly bool wholeNumbers;
    private readonly Solver solver;
    private readonly Objective objective;
    private readonly Constraint[] slotRows;
    private readonly Constraint?[] recipientRows;
    private readonly Variable?[] variables;

    private EdgeModel(EdgeProgram program, string solverName, bool wholeNumbers)
    {
        this.program = program;
        this.wholeNumbers = wholeNumbers;
        solver = Solver.CreateSolver(solverName)
            ?? throw new InvalidOperationException($"OR-Tools has no {solverName} solver here");
        objective = solver.Objective();
        objective.SetMaximization();
        variables = new Variable?[program.Variables.Length];
        slotRows = program.Problem.Timing == Timing.Fixed ? [.. program.Slots.Select(_ => AtMost(1))] : AddWindows();
        recipientRows = AddFairness();
    }

    /// <summary>No solution has a greater weight. Only a model of whole numbers has this.</summary>
    public double BestBound => objective.BestBound() * program.Unit;

    // GLOP and SCIP print nothing, and give the same answer on every run.
    public static EdgeModel Linear(EdgeProgram program) => new(program, "GLOP", wholeNumbers: false);

    public static EdgeModel WholeNumbers(EdgeProgram program) => new(program, "SCIP", wholeNumbers: true);

    public bool Has(int variable) => variables[variable] is not null;

    public void Add(int slot, int variable)
    {
        var (recipient, gain, limit) = program.Variables[variable];

        // The slot's row already implies a limit of 1. A bound on the variable too could take that row's dual value,
        // and poor edges would then seem worth adding.
        var upperBound = limit < 1 || wholeNumbers ? limit : double.PositiveInfinity;
        var added = solver.MakeVar(0, upperBound, wholeNumbers, "");
        variables[variable] = added;
        objective.SetCoefficient(added, gain / program.Unit);
        slotRows[slot].SetCoefficient(added, 1);
        recipientRows[recipient]?.SetCoefficient(added, gain / program.Problem.Normalization[recipient]);
    }

    public Solver.ResultStatus Solve(TimeSpan timeLimit, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        solver.SetTimeLimit((long)Math.Max(1, Math.Ceiling(timeLimit.TotalMilliseconds)));
        using var interruption = cancellation.Register(() => solver.InterruptSolve());
        var status = solver.Solve();
        cancellation.ThrowIfCancellationRequested();
        return status;
    }

    /// <summary>
    /// The solution, with 0 for each variable that was left out and without the solver's rounding noise.
    /// </summary>
    public double[] Values() =>
        [
            .. variables
                .Select(variable => variable?.SolutionValue() ?? 0)
                .Select(value =>
                    wholeNumbers ? Math.Round(value)
                    : value > 1e-10 ? value
                    : 0
                ),
        ];

    /// <summary>From the duals: what one more unit of weight for each recipient is worth to the objective.</summary>
    public double[] RecipientPrices() =>
        [
            .. recipientRows.Select(
                (row, recipient) =>
                    row is null ? 1 : 1 - (row.DualValue() * program.Unit / program.Problem.Normalization[recipient])
            ),
        ];

    /// <summary>From the duals: the weight that each slot is worth.</summary>
    public double[] SlotPrices() => [.. slotRows.Select(row => row.DualValue() * program.Unit)];

    public void Dispose() => solver.Dispose();

    private Constraint AtMost(double limit, params ReadOnlySpan<(Variable Variable, double Coefficient)> terms)
    {
        var row = solver.MakeConstraint(double.NegativeInfinity, limit);
        foreach (var (variable, coefficient) in terms)
        {
            row.SetCoefficient(variable, coefficient);
        }

        return row;
    }

    // Windows limit each slot's total rather than its edges, so an edge stands in one row and not in K.
    private Constraint[] AddWindows()
    {
        var slots = program.Slots;
        var totals = Array.ConvertAll(slots, _ => solver.MakeVar(0, 1, wholeNumbers, ""));
        for (int first = 0, end = 0; first < slots.Length; first++)
        {
            var previousEnd = end;
            while (
                end < slots.Length
                && slots[end].Donor == slots[first].Donor
                && slots[end].Day < slots[first].Day + program.Problem.GapOf(slots[first].Donor)
            )
            {
                end++;
            }

            if (end > previousEnd)
            {
                AtMost(1, [.. totals[first..end].Select(total => (total, 1.0))]);
            }
        }

        return Array.ConvertAll(totals, total => AtMost(0, (total, -1)));
    }

    private Constraint?[] AddFairness()
    {
        var problem = program.Problem;
        var rows = new Constraint?[problem.Graph.RecipientCount];
        var greatest = solver.MakeNumVar(0, double.PositiveInfinity, "");

        // Only a head start can put γ out of reach. A shortfall then costs far more than all the weight there is.
        var shortfallCost =
            problem.HeadStart?.Any(weight => weight > 0) == true ? 1e3 * Math.Max(1, program.Slots.Length) : 0;
        foreach (var recipient in program.Constrained)
        {
            var normalized = solver.MakeNumVar(0, double.PositiveInfinity, "");
            var headStart = (problem.HeadStart?[recipient] ?? 0) / problem.Normalization[recipient];
            var row = solver.MakeConstraint(-headStart, -headStart);
            rows[recipient] = row;
            row.SetCoefficient(normalized, -1);
            AtMost(0, (normalized, 1), (greatest, -1));
            var least = AtMost(0, (greatest, program.Gamma), (normalized, -1));
            if (shortfallCost > 0)
            {
                var shortfall = solver.MakeNumVar(0, double.PositiveInfinity, "");
                least.SetCoefficient(shortfall, -1);
                objective.SetCoefficient(shortfall, -shortfallCost);
            }
        }

        return rows;
    }
}
