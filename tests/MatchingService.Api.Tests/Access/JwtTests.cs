using System.Net;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text.Json;
using MatchingService.Api.Access;
using MatchingService.Core;

namespace MatchingService.Api.Tests.Access;

public class JwtTests
{
    private const string Ours = """ "aud": "matching" """;
    private const string Admin = """ "realm_access": {"roles": ["staff", "admin"]} """;

    [Fact]
    public async Task Tokens_of_the_identity_provider_map_to_roles_and_no_others_pass()
    {
        using var stranger = RSA.Create(2048);
        await using var provider = await IdentityProvider.Start();
        await using var service = await Serve(provider, ("Matching:Jwt:PipelineRole", "senders"));
        async Task<HttpStatusCode> Status(string claims, string path = "/donors", RSA key = null) =>
            (await Get(service, path, provider.Token(claims, key))).Status;

        Assert.Equal(HttpStatusCode.OK, await Status($$"""{{Ours}}, "realm_access": {"roles": ["senders"]}"""));
        Assert.Equal(HttpStatusCode.OK, await Status($""" "aud": ["account", "matching"], {Admin}"""));
        Assert.Equal(HttpStatusCode.OK, await Status($""" "token_use": "access", "client_id": "matching", {Admin}"""));

        const string Viewer = $$"""{{Ours}}, "realm_access": {"roles": ["viewer"]}""";
        Assert.Equal(HttpStatusCode.OK, await Status(Viewer, "/metrics/fairness"));
        Assert.Equal(HttpStatusCode.Forbidden, await Status(Viewer));
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await Status($"""{Ours}, "roles": ["admin"], "{ClaimTypes.Role}": "admin" """)
        );

        Assert.Equal(HttpStatusCode.Unauthorized, await Status($"{Ours}, {Admin}", key: stranger));
        foreach (
            var fault in new[]
            {
                """ "aud": "another-service" """,
                """ "aud": "another-service", "token_use": "access", "client_id": "matching" """,
                """ "token_use": "access", "client_id": "another-client" """,
                """ "token_use": "access" """,
                """ "token_use": "id", "client_id": "matching" """,
                """ "client_id": "matching", "azp": "matching" """,
                $"""{Ours}, "exp": {DateTimeOffset.UtcNow.AddMinutes(-10).ToUnixTimeSeconds()}""",
                $"""{Ours}, "iss": "{provider.Url}/another-realm" """,
            }
        )
        {
            Assert.True(await Status($"{fault}, {Admin}") == HttpStatusCode.Unauthorized, fault);
        }

        await service.Api.Get("/donors").Ok();
        await TokensAreLimitedAsKeysAre(service, provider);
    }

    [Fact]
    public async Task A_provider_that_is_down_gives_503_until_it_is_back_and_each_refusal_is_logged_without_its_token()
    {
        var logFile = Path.GetTempFileName();
        await using var provider = await IdentityProvider.Start();
        string[] tokens =
        [
            provider.Token($"{Ours}, {Admin}"),
            provider.Token($""" "aud": "other", {Admin}"""),
            provider.Token(Ours),
        ];
        await using (
            var service = await Serve(
                provider,
                ("Serilog:MinimumLevel:Default", "Warning"),
                ("Serilog:Using:0", "Serilog.Sinks.File"),
                ("Serilog:WriteTo:0:Name", "File"),
                ("Serilog:WriteTo:0:Args:path", logFile)
            )
        )
        {
            provider.IsDown = true;
            await Get(service, "/donors", tokens[0]).Refused(HttpStatusCode.ServiceUnavailable, "identity provider");
            await Get(service, "/health/ready", tokens[0]).Ok();
            await service.Api.Get("/donors").Ok();

            provider.IsDown = false;
            await Get(service, "/donors", tokens[0]).Ok();

            // Its keys are kept, so a later outage is not felt.
            provider.IsDown = true;
            await Get(service, "/donors", tokens[0]).Ok();
            await Get(service, "/donors", tokens[1]).Refused(HttpStatusCode.Unauthorized);
            await Get(service, "/donors", tokens[2]).Refused(HttpStatusCode.Forbidden);
        }

        var log = await File.ReadAllTextAsync(logFile);
        File.Delete(logFile);
        Assert.All(
            [
                $"{provider.Url} cannot be reached",
                "Audience validation failed",
                "no role in its claim realm_access.roles",
            ],
            line => Assert.Contains(line, log)
        );
        Assert.All(tokens.SelectMany(token => token.Split('.')[1..]), part => Assert.DoesNotContain(part, log));
    }

    [Theory]
    [InlineData("roles", """{"roles": ["viewer", "staff", 7]}""", "viewer")]
    [InlineData("roles", """{"roles": "admin"}""", "admin")]
    [InlineData("roles", """{"roles": "viewer pipeline"}""", "pipeline viewer")]
    [InlineData("cognito:groups", """{"cognito:groups": ["pipeline"]}""", "pipeline")]
    [InlineData("https://example.org/roles", """{"https://example.org/roles": ["admin"]}""", "admin")]
    [InlineData(
        "resource_access.blood.app.roles",
        """{"resource_access": {"blood.app": {"roles": ["admin"]}}}""",
        "admin"
    )]
    [InlineData("scope", """{"scope": "openid  pipeline viewer"}""", "pipeline viewer")]
    [InlineData("scp", """{"scp": "profile admin"}""", "admin")]
    [InlineData("scope", """{"scope": "administrator not-admin"}""", "")]
    [InlineData("groups", """{"groups": "site admin"}""", "")]
    [InlineData("groups", """{"groups": ["viewer admin"]}""", "")]
    [InlineData("realm_access.roles", """{"realm_access": "admin", "roles": ["admin"]}""", "")]
    [InlineData("realm_access", """{"realm_access": {"roles": ["admin"]}}""", "")]
    public void The_role_claim_is_a_name_or_a_path_and_holds_a_list_or_a_scope(
        string claim,
        string payload,
        string expected
    )
    {
        var roles = TokenClaims.RolesIn(JsonElement.Parse(payload), new JwtOptions { RoleClaim = claim });

        Assert.Equal(expected, string.Join(' ', roles.Select(role => role.ToText()).Order()));
    }

    private static async Task TokensAreLimitedAsKeysAre(TestService service, IdentityProvider provider)
    {
        ApiClient With(string claims) => new(service.Url, provider.Token($"{Ours}, {Admin}, {claims}"));
        await service.Api.Put("/regions/pune", "{}").Ok();
        await service.Api.AddDonor("elsewhere");
        foreach (
            var (claim, reached) in new[] { ("""["pune"]""", "pune"), ("\"pune\"", "pune"), ("[]", ""), ("null", "") }
        )
        {
            using var scoped = With($"\"regions\": {claim}");
            Assert.Equal(reached, string.Concat((await scoped.List("/regions")).Select(region => region.Text("id"))));
            await scoped.Get("/donors/elsewhere").Refused(HttpStatusCode.NotFound);
            await scoped.Post("/keys", new { role = "admin" }).Refused(HttpStatusCode.Forbidden, "token is limited");
        }

        var end = DateTimeOffset.UtcNow.AddMinutes(5);
        foreach (
            var (claims, caller) in new[] { ("\"sub\": \"s\"", "jwt:s"), ("\"sub\": \"\", \"azp\": \"c\"", "jwt:c") }
        )
        {
            using var brief = With($"{claims}, \"exp\": {end.ToUnixTimeSeconds()}");
            await brief.Post("/keys", new { role = "admin" }).Refused(HttpStatusCode.Forbidden, "no later");
            var key = await brief.Post("/keys", new { role = "admin", expiresAt = end.AddSeconds(-1) }).Ok();
            var entry = (await service.Api.List($"/audit?target=keys/{key.Text("id")}")).Single();
            Assert.Equal(("token", caller), (entry.Text("by"), entry.Text("keyId")));
        }

        using var nameless = With("\"sub\": \"\"");
        await nameless.Get("/regions").Refused(HttpStatusCode.Unauthorized);
    }

    private static Task<TestService> Serve(IdentityProvider provider, params (string, string)[] settings) =>
        TestService.Sandbox([
            ("Matching:Jwt:Authority", provider.Url),
            ("Matching:Jwt:Audience", "matching"),
            ("Matching:Jwt:RoleClaim", "realm_access.roles"),
            .. settings,
        ]);

    private static async Task<Answer> Get(TestService service, string path, string token)
    {
        using var client = new ApiClient(service.Url, token);
        return await client.Get(path);
    }
}
