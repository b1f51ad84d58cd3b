using MatchingService.Storage.Records;

namespace MatchingService.Api.Access;

/// <summary>
/// Bearer tokens from the operator's OpenID Connect provider. Off while <see cref="Authority"/> is empty.
/// </summary>
internal sealed class JwtOptions
{
    public string? Authority { get; set; }

    public string? Audience { get; set; }

    /// <summary>The claim whose values name the caller's roles, or a dotted path to it.</summary>
    public string RoleClaim { get; set; } = "roles";

    /// <summary>The claim that limits the caller to some regions, or a dotted path to it.</summary>
    public string RegionsClaim { get; set; } = "regions";

    public string ViewerRole { get; set; } = "viewer";

    public string PipelineRole { get; set; } = "pipeline";

    public string AdminRole { get; set; } = "admin";

    public bool IsOn => !string.IsNullOrEmpty(Authority);

    public string ValueFor(Role role) =>
        role switch
        {
            Role.Viewer => ViewerRole,
            Role.Pipeline => PipelineRole,
            _ => AdminRole,
        };
}
