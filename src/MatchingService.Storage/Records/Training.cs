using System.ComponentModel.DataAnnotations.Schema;
using MatchingService.Tables;

namespace MatchingService.Storage.Records;

/// <summary>One training job.</summary>
internal sealed class Training
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public JobStatus Status { get; set; }

    public string? Stage { get; set; }

    public double Progress { get; set; }

    [Column(TypeName = "jsonb")]
    public string? Request { get; init; }

    public DateTimeOffset StartedAt { get; init; }

    public DateTimeOffset? FinishedAt { get; set; }

    public string? ModelId { get; set; }

    public string? Error { get; set; }

    /// <summary>Whether the service started it by itself, because learning is on.</summary>
    public bool Automatic { get; init; }

    public bool Activated { get; set; }

    /// <summary>Why its model was made active, or was not. Null unless it was to be activated if better.</summary>
    public string? Reason { get; set; }
}
