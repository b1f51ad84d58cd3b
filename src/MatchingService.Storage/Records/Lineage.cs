using System.ComponentModel.DataAnnotations.Schema;

namespace MatchingService.Storage.Records;

/// <summary>
/// The one row that says where the database was last seen, so that a copy can be told from the original. There is none
/// until a service has started. Only <c>renew_lineage</c> may write it: any other write looks like a restore.
/// </summary>
[Table("lineage")]
internal sealed class Lineage
{
    public int Id { get; init; }

    /// <summary>When a service first started on the database, or last held it as restored. It names the lineage.</summary>
    public DateTimeOffset BeganAt { get; init; }

    /// <summary>Why it was then held; null for a first start.</summary>
    public string? Cause { get; init; }

    /// <summary>The transaction that wrote the row, with the OIDs of its database and its table.</summary>
    public required string Origin { get; init; }

    /// <summary>PostgreSQL's timeline; null where the server does not tell it.</summary>
    public string? Timeline { get; init; }

    /// <summary>When the file system made the private database's files; null for any other database.</summary>
    public string? FolderBirth { get; init; }
}

/// <summary>What one process has written to show that the database moves on. Its row is kept for good.</summary>
internal sealed class Heartbeat
{
    public Guid Id { get; init; }

    public long Beats { get; init; }

    public DateTimeOffset At { get; init; }

    /// <summary>Whether the process stopped in good order with this beat.</summary>
    public bool IsLast { get; init; }
}
