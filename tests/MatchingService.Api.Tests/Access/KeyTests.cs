using System.CommandLine;
using System.Net;
using MatchingService.Api.Access;
using MatchingService.Api.Commands;
using MatchingService.Api.Host;
using MatchingService.Core;

namespace MatchingService.Api.Tests.Access;

public sealed class KeyTests(SharedSandbox sandbox) : IClassFixture<SharedSandbox>
{
    private ApiClient Api => sandbox.Api;

    [Fact]
    public async Task A_key_is_shown_once_knows_itself_and_stops_when_it_is_revoked()
    {
        var answer = await Api.Post(
            "/keys",
            """{"role": "pipeline", "name": "Pune", "regions": ["default", "default"]}"""
        );
        var (id, secret) = (answer.Json.Text("id"), answer.Json.Text("key"));
        using var client = new ApiClient(sandbox.Service.Url, secret);

        Assert.Equal((HttpStatusCode.Created, true), (answer.Status, answer.Response.Headers.CacheControl.NoStore));
        var own = await client.Get("/keys/self").Ok();
        Assert.Equal(
            (id, "Pune", "pipeline", """["default"]"""),
            (own.Text("id"), own.Text("name"), own.Text("role"), own["regions"].ToJsonString())
        );
        Assert.DoesNotContain(secret, (await Api.Get("/keys")).Text + string.Concat(await sandbox.Service.AllRows()));

        await Api.Delete($"/keys/{id}").Ok();
        await Api.Delete($"/keys/{id}").Ok();

        await client.Get("/keys/self").Refused(HttpStatusCode.Unauthorized);
        Assert.Equal("revoked", (await Api.List("/keys?limit=1")).Single(key => key.Text("id") == id).Text("status"));
        await Api.Delete("/keys/none").Refused(HttpStatusCode.NotFound, "GET /keys");
    }

    [Fact]
    public async Task A_key_expires_by_the_real_time_and_makes_none_that_outlives_it()
    {
        var key = await Api.Post("/keys", new { role = "admin", expiresAt = "2150-01-01T05:30:00+05:30" }).Ok();
        using var client = new ApiClient(sandbox.Service.Url, key.Text("key"));

        await client.Post("/keys", new { role = "viewer", expiresAt = "2150-01-01" }).Ok();
        await client
            .Post("/keys", new { role = "viewer", expiresAt = "2150-01-02" })
            .Refused(HttpStatusCode.Forbidden, "no later");
        await client.Post("/keys", new { role = "viewer" }).Refused(HttpStatusCode.Forbidden, "no later");

        await sandbox.Service.Execute(
            $"UPDATE api_keys SET expires_at = now() - interval '1 s' WHERE id = '{key.Text("id")}'"
        );
        await client.Get("/regions").Refused(HttpStatusCode.Unauthorized);
        Assert.Equal("expired", (await Api.Get($"/keys/{key.Text("id")}").Ok()).Text("status"));
    }

    [Theory]
    [InlineData("{}", "role is required")]
    [InlineData("""{"role": "root"}""", "role must be one of viewer, pipeline, admin")]
    [InlineData("""{"role": "admin", "regions": []}""", "regions must name 1 to 1000 regions")]
    [InlineData("""{"role": "admin", "regions": [null]}""", "regions must not hold null")]
    [InlineData("""{"role": "admin", "regions": ["Default"]}""", "there is no 'Default'")]
    [InlineData("""{"role": "admin", "region": "default"}""", "region is not a known field")]
    [InlineData("""{"role": "admin", "expiresAt": "2020-01-01"}""", "expiresAt must be in the future")]
    [InlineData("""{"role": "admin", "expiresAt": "soon"}""", "expiresAt must be an instant")]
    [InlineData("""{"role": "admin", "name": "two\nlines"}""", "name must not hold control characters")]
    [InlineData("""{"role": "admin", "name": "Matching__AdminKey"}""", "name is kept for the key of that setting")]
    public Task A_bad_key_is_refused_with_the_cause(string body, string cause) =>
        Api.Post("/keys", body).Refused(HttpStatusCode.BadRequest, cause);

    [Fact]
    public async Task The_command_line_makes_the_same_keys_and_is_audited()
    {
        var service = sandbox.Service;
        await service.Api.Put("/regions/a,b", "{}").Ok();
        async Task<string> Keys(params string[] arguments)
        {
            var launch = new Launch
            {
                Overrides = new Dictionary<string, string>
                {
                    ["ConnectionStrings:Matching"] = service.ConnectionString,
                },
            };
            using var text = new StringWriter();
            var parsed = new RootCommand { KeysCommand.Create(launch) }.Parse(["keys", .. arguments]);
            await parsed.InvokeAsync(
                new()
                {
                    Output = text,
                    Error = text,
                    EnableDefaultExceptionHandler = false,
                }
            );
            return text.ToString().Trim();
        }

        async Task<string> Refusal(params string[] flags) =>
            (await Assert.ThrowsAsync<BadInputException>(() => Keys(["create", "--role", "admin", .. flags]))).Message;

        var made = await Keys(
            "create",
            "--role",
            "viewer",
            "--region",
            "default",
            "--region",
            "a,b",
            "--expires-at",
            "2150-01-01"
        );
        using var client = new ApiClient(service.Url, made);
        var id = (await client.Get("/keys/self").Ok()).Text("id");

        Assert.Contains("viewer (regions: a,b, default) (expires: 2150-01-01T00:00:00Z)", await Keys("list"));
        Assert.Equal("--regions must name regions, and there is no 'x'.", await Refusal("--region", "x"));
        Assert.Contains("--expires-at must be an instant", await Refusal("--expires-at", "x"));
        Assert.Contains("argument missing", await Keys("create", "--role", "admin", "--region"));
        Assert.Equal($"Revoked {id}.", await Keys("revoke", id));
        await client.Get("/keys/self").Refused(HttpStatusCode.Unauthorized);
        Assert.Equal(
            [("key.revoke", "command"), ("key.create", "command")],
            (await service.Api.List($"/audit?target=keys/{id}")).Select(entry =>
                (entry.Text("action"), entry.Text("by"))
            )
        );
    }

    [Fact]
    public async Task A_configured_key_works_again_after_a_rollback_unless_an_operator_revoked_it()
    {
        const string A = TestService.AdminKey,
            B = "the-second-key",
            C = "the-third-key";
        await using var service = await TestService.Sandbox();
        var a = (await service.Api.Get("/keys/self").Ok()).Text("id");
        async Task<List<string>> WorkingAfterStartWith(string configured)
        {
            await using var db = service.NewContext();
            await FirstAdminKey.EnsureAsync(db, configured);
            var working = new List<string>();
            foreach (var key in new[] { A, B, C })
            {
                using var client = new ApiClient(service.Url, key);
                working.AddRange((await client.Get("/keys")).Response.IsSuccessStatusCode ? [key] : []);
            }

            return working;
        }

        await using var newer = await TestService.On(
            service.ConnectionString,
            new() { Sandbox = true, Role = ProcessRole.Api },
            ("Matching:AdminKey", B)
        );
        await service.Api.Get("/keys").Refused(HttpStatusCode.Unauthorized);
        Assert.Equal([B], await WorkingAfterStartWith(B));
        Assert.Equal([A], await WorkingAfterStartWith(A));
        Assert.Equal([C], await WorkingAfterStartWith(C));

        // By now A is only set aside, and revoking it must still count.
        using var admin = new ApiClient(service.Url, C);
        await admin.Delete($"/keys/{a}").Ok();
        Assert.Equal([C], await WorkingAfterStartWith(A));
        Assert.Equal(
            [
                "key.revoke key",
                "key.supersede service",
                "key.reinstate service",
                "key.supersede service",
                "key.create service",
            ],
            (await admin.List($"/audit?target=keys/{a}")).Select(entry => $"{entry.Text("action")} {entry.Text("by")}")
        );
    }
}
