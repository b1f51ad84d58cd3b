using System.Net;
using System.Security.Claims;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace MatchingService.Api.Tests.Access;

public class JwtTests
{
    [Fact]
    public async Task Tokens_of_the_identity_provider_map_to_roles_and_no_others_pass()
    {
        using RSA trusted = RSA.Create(2048),
            stranger = RSA.Create(2048);
        await using var provider = await StartProvider(trusted);
        var issuer = provider.Urls.Single();
        await using var service = await TestService.Sandbox(
            ("Matching:Jwt:Authority", issuer),
            ("Matching:Jwt:Audience", "matching"),
            ("Matching:Jwt:RoleClaim", "groups"),
            ("Matching:Jwt:PipelineRole", "senders")
        );
        async Task<HttpStatusCode> Call(
            string path,
            string claim,
            string value,
            string audience = "matching",
            int minutes = 10,
            RSA key = null
        )
        {
            using var client = new ApiClient(
                service.Url,
                new JsonWebTokenHandler().CreateToken(
                    new SecurityTokenDescriptor
                    {
                        Issuer = issuer,
                        Audience = audience,
                        NotBefore = DateTime.UtcNow.AddHours(-1),
                        Expires = DateTime.UtcNow.AddMinutes(minutes),
                        Claims = new Dictionary<string, object>
                        {
                            ["sub"] = "sender-1",
                            [claim] = new[] { "staff", value },
                        },
                        SigningCredentials = new(
                            new RsaSecurityKey(key ?? trusted) { KeyId = "one" },
                            SecurityAlgorithms.RsaSha256
                        ),
                    }
                )
            );
            return (await client.Get(path)).Status;
        }

        Assert.Equal(HttpStatusCode.OK, await Call("/donors", "groups", "senders"));
        Assert.Equal(HttpStatusCode.OK, await Call("/metrics/fairness", "groups", "viewer"));
        Assert.Equal(HttpStatusCode.Forbidden, await Call("/donors", "groups", "viewer"));
        Assert.Equal(HttpStatusCode.Forbidden, await Call("/donors", ClaimTypes.Role, "admin"));
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            await Call("/donors", "groups", "admin", audience: "another-service")
        );
        Assert.Equal(HttpStatusCode.Unauthorized, await Call("/donors", "groups", "admin", minutes: -10));
        Assert.Equal(HttpStatusCode.Unauthorized, await Call("/donors", "groups", "admin", key: stranger));
        await service.Api.Get("/donors").Ok();
    }

    private static async Task<WebApplication> StartProvider(RSA key)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        var app = builder.Build();
        var half = key.ExportParameters(includePrivateParameters: false);
        app.MapGet("/.well-known/openid-configuration", () =>
            new { issuer = app.Urls.Single(), jwks_uri = $"{app.Urls.Single()}/keys" }
        );
        app.MapGet("/keys", () => new
            {
                keys = new[]
                {
                    new
                    {
                        kty = "RSA",
                        kid = "one",
                        n = Base64UrlEncoder.Encode(half.Modulus),
                        e = Base64UrlEncoder.Encode(half.Exponent),
                    },
                },
            });
        await app.StartAsync();
        return app;
    }
}
