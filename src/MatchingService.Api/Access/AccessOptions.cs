namespace MatchingService.Api.Access;

/// <summary>The settings of keys and tokens. docs/configuration.md describes each.</summary>
internal sealed class AccessOptions
{
    public string? AdminKey { get; set; }

    public int RequestsPerMinute { get; set; } = 60_000;

    public JwtOptions Jwt { get; set; } = new();
}
