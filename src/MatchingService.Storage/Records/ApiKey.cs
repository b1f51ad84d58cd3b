using System.Buffers.Text;
using System.Linq.Expressions;
using System.Security.Cryptography;
using System.Text;

namespace MatchingService.Storage.Records;

/// <summary>A key's record. The secret itself is never stored.</summary>
internal sealed class ApiKey
{
    public required string Id { get; init; }

    public required string Name { get; init; }

    public required Role Role { get; init; }

    public required byte[] Hash { get; init; }

    public DateTimeOffset CreatedAt { get; init; } = DateTimeOffset.UtcNow;

    /// <summary>The only regions that it reaches, in order. Null for the whole service.</summary>
    public string[]? Regions { get; init; }

    /// <summary>By the real time, so that setting a sandbox's clock locks nobody out.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }

    public DateTimeOffset? RevokedAt { get; set; }

    /// <summary>
    /// Whether it is revoked only because another key was configured. It works again if it is configured again.
    /// </summary>
    public bool Superseded { get; set; }

    /// <summary>When a restore made it doubtful: it may have been revoked after the backup. Null once confirmed.</summary>
    public DateTimeOffset? SuspendedAt { get; set; }

    public KeyStatus StatusAt(DateTimeOffset now) =>
        RevokedAt is not null ? KeyStatus.Revoked
        : ExpiresAt <= now ? KeyStatus.Expired
        : SuspendedAt is not null ? KeyStatus.Suspended
        : KeyStatus.Active;

    /// <summary>A secret of 256 random bits, which a fast hash protects as well as a slow one would.</summary>
    public static string NewSecret() => "mk_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    public static ApiKey For(
        string secret,
        string name,
        Role role,
        string[]? regions = null,
        DateTimeOffset? expiresAt = null
    ) =>
        new()
        {
            Id = RandomNumberGenerator.GetHexString(12, lowercase: true),
            Name = name,
            Role = role,
            Regions = regions,
            ExpiresAt = expiresAt,
            Hash = SHA256.HashData(Encoding.UTF8.GetBytes(secret)),
        };

    /// <summary>Some stored keys have a SHA-384, which no migration can turn into another hash.</summary>
    public static Expression<Func<ApiKey, bool>> HasSecret(string secret)
    {
        var bytes = Encoding.UTF8.GetBytes(secret);
        byte[][] hashes = [SHA256.HashData(bytes), SHA384.HashData(bytes)];
        return key => hashes.Contains(key.Hash);
    }
}

/// <summary>Only an <c>active</c> key works. A restore leaves each one <c>suspended</c> until an admin confirms it.</summary>
internal enum KeyStatus
{
    Active,
    Expired,
    Revoked,
    Suspended,
}
