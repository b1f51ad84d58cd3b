using System.ComponentModel.DataAnnotations.Schema;

namespace MatchingService.Storage.Records;

/// <summary>One change or export. It holds no secret and no donor's id, so no erasure has to touch it.</summary>
[Table("audit")]
internal sealed class AuditEntry
{
    public long Id { get; init; }

    /// <summary>The real time, in a sandbox too.</summary>
    public DateTimeOffset At { get; init; }

    public CallerKind By { get; init; }

    /// <summary>See <see cref="Caller.KeyId"/>.</summary>
    public string? KeyId { get; init; }

    /// <summary>A noun and a verb, such as <c>region.update</c>.</summary>
    public required string Action { get; init; }

    /// <summary>What it was done to, such as <c>regions/pune</c>.</summary>
    public required string Target { get; init; }

    [Column(TypeName = "jsonb")]
    public string? Before { get; init; }

    [Column(TypeName = "jsonb")]
    public string? After { get; init; }
}
