using System.Text.RegularExpressions;

namespace MatchingService.Api.Features.Dashboard;

/// <summary>The background of the console's map.</summary>
internal sealed partial class MapOptions
{
    /// <summary>An address with <c>{z}</c>, <c>{x}</c> and <c>{y}</c>. Without it the page asks no other host.</summary>
    public string? MapTiles { get; set; }

    /// <summary>The credit that the tiles' provider asks for, as plain text.</summary>
    public string? MapTilesCredit { get; set; }

    public bool IsValid() => string.IsNullOrEmpty(MapTiles) || TileOrigin() is not null;

    /// <summary>What the content policy must allow. Null with no tiles, and for an address that is not valid.</summary>
    public string? TileOrigin() =>
        TileAddress().Match(MapTiles ?? "") is { Success: true } address ? address.Groups["origin"].Value : null;

    // The origin goes into a header, so it holds nothing but a scheme, a host and a port.
    [GeneratedRegex(
        @"^(?=.*\{z\})(?=.*\{x\})(?=.*\{y\})(?<origin>https?://[A-Za-z0-9.-]+(:[0-9]{1,5})?)/([^{}\s]|\{[zxy]\})+\z"
    )]
    private static partial Regex TileAddress();
}
