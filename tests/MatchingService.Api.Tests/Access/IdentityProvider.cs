using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace MatchingService.Api.Tests.Access;

/// <summary>
/// An OpenID Connect provider on loopback: its discovery document, its key, and tokens signed with that.
/// </summary>
internal sealed class IdentityProvider : IAsyncDisposable
{
    private static readonly RSA Key = RSA.Create(2048);

    private readonly WebApplication app;

    private IdentityProvider()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        var half = Key.ExportParameters(includePrivateParameters: false);
        var key = new
        {
            kty = "RSA",
            kid = "one",
            n = Base64UrlEncoder.Encode(half.Modulus),
            e = Base64UrlEncoder.Encode(half.Exponent),
        };
        app.MapGet("/.well-known/openid-configuration", () =>
            IsDown ? Results.StatusCode(502) : Results.Ok(new { issuer = Url, jwks_uri = $"{Url}/keys" })
        );
        app.MapGet("/keys", () => new { keys = new[] { key } });
    }

    public string Url => app.Urls.Single();

    public bool IsDown { get; set; }

    public static async Task<IdentityProvider> Start()
    {
        var provider = new IdentityProvider();
        await provider.app.StartAsync();
        return provider;
    }

    /// <param name="claims">The members of a JSON object. The issuer and an expiry are added unless given.</param>
    public string Token(string claims, RSA key = null)
    {
        var payload = JsonNode.Parse($"{{{claims}}}");
        payload["sub"] ??= "sender-1";
        payload["iss"] ??= Url;
        payload["exp"] ??= DateTimeOffset.UtcNow.AddMinutes(10).ToUnixTimeSeconds();
        return new JsonWebTokenHandler { SetDefaultTimesOnTokenCreation = false }.CreateToken(
            payload.ToJsonString(),
            new SigningCredentials(new RsaSecurityKey(key ?? Key) { KeyId = "one" }, SecurityAlgorithms.RsaSha256)
        );
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
