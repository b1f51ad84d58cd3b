using System.ComponentModel.DataAnnotations.Schema;
using MatchingService.Tables;

namespace MatchingService.Storage.Records;

/// <summary>One what-if study of a region.</summary>
internal sealed class StoredFrontier
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required string RegionId { get; init; }

    public JobStatus Status { get; set; }

    public double Progress { get; set; }

    public DateTimeOffset StartedAt { get; init; }

    public DateTimeOffset? FinishedAt { get; set; }

    public string? Error { get; set; }

    [Column(TypeName = "jsonb")]
    public string? Result { get; set; }
}
