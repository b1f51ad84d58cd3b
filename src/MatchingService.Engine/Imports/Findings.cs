using MatchingService.Tables;

namespace MatchingService.Engine.Imports;

/// <summary>Counts every error and warning of an import, and keeps as many as a person would read.</summary>
internal sealed class Findings
{
    private const int Listed = 1_000;

    private readonly List<RowProblem> errors = [],
        warnings = [];

    // Counted by column, so that a flood of doubtful coordinates cannot push out a warning about an opt-out.
    private readonly Dictionary<string, int> warningCounts = [];
    private RowProblem? lastError;
    private int errorCount;

    public int Rejected { get; private set; }

    public ColumnNotes Columns { get; } = new();

    /// <summary>Takes out of each message what must not be repeated.</summary>
    public Func<string, string> Censor { get; set; } = message => message;

    public RowProblem? FirstError => errors.MinBy(error => error.Row);

    /// <summary>Whether the row that is being read has an error.</summary>
    public bool Rejects(int row) => lastError?.Row == row;

    /// <summary>
    /// The errors of one row must come together. A fault of the whole row hides those of its cells, which follow from
    /// it.
    /// </summary>
    public void Error(RowProblem problem)
    {
        var isSameRow = lastError is not null && lastError.Row == problem.Row;
        if (isSameRow && (lastError!.Column is null || lastError.Column == problem.Column))
        {
            return;
        }

        lastError = problem;
        Rejected += isSameRow || problem.Row is null ? 0 : 1;
        errorCount++;
        if (errorCount <= Listed)
        {
            errors.Add(problem with { Message = Censor(problem.Message) });
        }
    }

    public void Warning(RowProblem problem)
    {
        var column = problem.Column ?? "";
        var count = warningCounts.GetValueOrDefault(column) + 1;
        warningCounts[column] = count;
        if (count <= Listed)
        {
            warnings.Add(problem with { Message = Censor(problem.Message) });
        }
    }

    public ImportReport Report(int created, int updated, bool dryRun, IReadOnlyList<string> ignoredColumns) =>
        new()
        {
            Created = created,
            Updated = updated,
            Rejected = Rejected,
            DryRun = dryRun,
            Errors = ImportProblem.ByRow(errors),
            ErrorCount = errorCount,
            Warnings = ImportProblem.ByRow(warnings),
            WarningCount = warningCounts.Values.Sum(),
            IgnoredColumns = ignoredColumns,
        };
}
