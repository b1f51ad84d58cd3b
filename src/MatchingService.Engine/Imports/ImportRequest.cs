using MatchingService.Tables;

namespace MatchingService.Engine.Imports;

/// <summary>How to read a file, and what to do with its rows.</summary>
/// <param name="Columns">The columns that the import reads.</param>
/// <param name="Start">Makes the import, once the file's header is known.</param>
internal sealed record ImportRequest(
    IReadOnlyList<Column> Columns,
    Func<Staging, Import> Start,
    TableOptions Reading,
    BadRows BadRows,
    bool DryRun
)
{
    /// <summary>Told how the columns were read, even where the file then turns out to be unusable.</summary>
    public Action<IReadOnlyList<ImportColumn>>? OnColumns { get; init; }
}

/// <param name="Refusal">Why nothing was stored; null where the file was taken.</param>
internal sealed record ImportOutcome(ImportReport Report, string? Refusal = null)
{
    /// <summary>The outcome of a file that could not be read at all.</summary>
    public static ImportOutcome Unreadable(string cause, bool dryRun)
    {
        var findings = new Findings();
        findings.Error(new(null, null, cause));
        return new(findings.Report(0, 0, dryRun, []), cause);
    }
}

/// <param name="Region">The region of rows that name none; null keeps a stored row's own.</param>
/// <param name="Move">Whether a row may change the region of a stored record.</param>
internal sealed record RegionRule(string? Region, bool CreateRegions, bool Move);

internal enum BadRows
{
    Reject,
    Skip,
}
