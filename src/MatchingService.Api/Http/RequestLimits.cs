namespace MatchingService.Api.Http;

/// <summary>The largest bodies that routes take. docs/configuration.md describes each.</summary>
internal sealed class RequestLimits
{
    public long MaxJsonBytes { get; set; } = 8 << 20;

    public long MaxImportBytes { get; set; } = 2L << 30;

    public long MaxModelBytes { get; set; } = 64 << 20;
}
