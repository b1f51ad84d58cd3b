using System.Text.RegularExpressions;

namespace MatchingService.Api.Http;

/// <summary>The settings for running behind a proxy. docs/configuration.md describes each.</summary>
internal sealed partial class ProxyOptions
{
    public string? PathBase { get; set; }

    /// <summary>With no slash at its end, and so empty where there is none.</summary>
    public string Prefix() => (PathBase ?? "").TrimEnd('/');

    public bool IsValid() => Segments().IsMatch(Prefix());

    [GeneratedRegex(@"^(/(?!\.+(/|$))[A-Za-z0-9._~-]+)*\z")]
    private static partial Regex Segments();
}
