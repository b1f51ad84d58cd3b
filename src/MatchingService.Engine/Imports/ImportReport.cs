using System.Text.Json.Serialization;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports;

/// <summary>What an import did, or in a dry run what it would do.</summary>
internal record ImportReport
{
    /// <summary>Rows that were new.</summary>
    public required int Created { get; init; }

    /// <summary>Rows that were stored already, whether or not they changed.</summary>
    public required int Updated { get; init; }

    /// <summary>Rows with an error.</summary>
    public required int Rejected { get; init; }

    /// <summary>Only for donors and recipients: the stored ones that <c>move=true</c> took to another region.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Moved { get; init; }

    /// <summary>Only for donors and bookings: rows that were passed over because their donor was erased. Their bars hold.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Erased { get; init; }

    /// <summary>
    /// Only for feedback: rows that no notification is credited with. Of those, donations are
    /// stored and start the interval.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Unattributed { get; init; }
    public required bool DryRun { get; init; }

    /// <summary>Up to 1,000, by row.</summary>
    public required IReadOnlyList<ImportProblem> Errors { get; init; }

    /// <summary>All errors, listed or not.</summary>
    public required int ErrorCount { get; init; }

    /// <summary>What is valid but deserves a look: up to 1,000 for each column, by row.</summary>
    public required IReadOnlyList<ImportProblem> Warnings { get; init; }

    /// <summary>All warnings, listed or not.</summary>
    public required int WarningCount { get; init; }

    /// <summary>Headers that match no field. Nothing in them was stored.</summary>
    public required IReadOnlyList<string> IgnoredColumns { get; init; }

    /// <summary>
    /// The encoding in which the file was read, such as <c>utf-8</c>. Null for a workbook, and for a file that could not
    /// be read.
    /// </summary>
    public string? Encoding { get; init; }

    /// <summary>How each column was read, in the file's order. Empty where not even the header could be read.</summary>
    public IReadOnlyList<ImportColumn> Columns { get; init; } = [];

    /// <summary>The fields that <c>map</c> can name in this import.</summary>
    public IReadOnlyList<string> Fields { get; init; } = [];
}

/// <summary>Something wrong or doubtful in a file.</summary>
/// <param name="Row">
/// The row as a spreadsheet numbers it, the line in JSON Lines, or the place in a JSON array from 1. Null for the whole
/// file.
/// </param>
/// <param name="Column">The header as the file spells it. Null for a whole row.</param>
/// <param name="Message">The cause, and what to do about it.</param>
internal sealed record ImportProblem(int? Row, string? Column, string Message)
{
    public static IReadOnlyList<ImportProblem> ByRow(IEnumerable<RowProblem> problems) =>
        [
            .. problems
                .OrderBy(problem => problem.Row)
                .Select(problem => new ImportProblem(problem.Row, problem.Column, problem.Message)),
        ];
}
