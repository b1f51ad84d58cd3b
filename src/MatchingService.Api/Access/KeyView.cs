using System.Text.Json.Serialization;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Access;

/// <summary>An API key, without its secret.</summary>
internal record KeyView
{
    [JsonPropertyOrder(-1)]
    public required string Id { get; init; }

    public required string Name { get; init; }

    /// <summary>Which routes it may call.</summary>
    public required Role Role { get; init; }

    /// <summary>The only regions that it reaches. Null is the whole service.</summary>
    public IReadOnlyList<string>? Regions { get; init; }

    public required KeyStatus Status { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? ExpiresAt { get; init; }

    public DateTimeOffset? RevokedAt { get; init; }

    public static KeyView Of(ApiKey key) =>
        new()
        {
            Id = key.Id,
            Name = key.Name,
            Role = key.Role,
            Regions = key.Regions,
            Status = key.StatusAt(DateTimeOffset.UtcNow),
            CreatedAt = key.CreatedAt,
            ExpiresAt = key.ExpiresAt,
            RevokedAt = key.RevokedAt,
        };
}
