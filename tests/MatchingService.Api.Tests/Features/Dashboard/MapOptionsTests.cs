using MatchingService.Api.Host;
using MatchingService.Core;
using Microsoft.Extensions.Configuration;

namespace MatchingService.Api.Tests.Features.Dashboard;

public class MapOptionsTests
{
    [Theory]
    [InlineData("", "")]
    [InlineData("https://tiles.example:8443/map/{z}/{x}/{y}.png?token=a;b", "https://tiles.example:8443")]
    public void Only_the_origin_of_a_tile_address_enters_the_content_policy(string address, string origin) =>
        Assert.Equal(origin, Read(address).Map.TileOrigin() ?? "");

    [Theory]
    [InlineData("https://tiles.example/{z}/{x}.png")]
    [InlineData("https://{s}.tiles.example/{z}/{x}/{y}.png")]
    [InlineData("https://tiles.example/{style}/{z}/{x}/{y}.png")]
    [InlineData("https://tiles.example;script-src/{z}/{x}/{y}.png")]
    [InlineData("tiles.example/{z}/{x}/{y}.png")]
    public void An_address_that_the_map_cannot_use_is_refused_by_name(string address) =>
        Assert.Contains("Matching__MapTiles must be", Assert.Throws<BadInputException>(() => Read(address)).Message);

    private static Settings Read(string address) =>
        Settings.Read(new ConfigurationBuilder().AddInMemoryCollection([new("Matching:MapTiles", address)]).Build());
}
