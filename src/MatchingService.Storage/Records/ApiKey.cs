using System.Buffers.Text;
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

    public DateTimeOffset? RevokedAt { get; set; }

    /// <summary>A secret of 256 random bits, which a fast hash protects as well as a slow one would.</summary>
    public static string NewSecret() => "mk_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    public static ApiKey For(string secret, string name, Role role) =>
        new()
        {
            Id = RandomNumberGenerator.GetHexString(12, lowercase: true),
            Name = name,
            Role = role,
            Hash = HashOf(secret),
        };

    public static byte[] HashOf(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));
}
