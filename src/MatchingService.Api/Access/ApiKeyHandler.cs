using System.Buffers.Text;
using System.Net.Http.Headers;
using System.Security.Claims;
using System.Text;
using System.Text.Encodings.Web;
using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Access;

/// <summary>Looks the key up on every request, so a revocation holds at once on every replica.</summary>
internal sealed class ApiKeyHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder,
    IServiceScopeFactory scopes
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string SchemeName = "ApiKey";

    /// <summary>Where the pages of background jobs are served.</summary>
    public const string JobPagesPath = "/hangfire";

    // A browser cannot send a bearer token to a page. Basic is taken there alone, since browsers resend it unasked.
    private bool TakesBasic => Request.Path.StartsWithSegments(JobPagesPath);

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (
            Context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null
            || ReadSecret() is not { } secret
        )
        {
            return AuthenticateResult.NoResult();
        }

        var found = await FindAsync(secret);
        var status = found?.StatusAt(DateTimeOffset.UtcNow);
        if (found is null || status != KeyStatus.Active)
        {
            Context.Features.Set(status == KeyStatus.Suspended ? new SuspendedKey(found!.Id, found.Role) : null);
            return AuthenticateResult.Fail("The key is unknown, revoked, expired or suspended.");
        }

        Context.Features.Set(new Caller(CallerKind.Key, found.Id, found.Regions, found.ExpiresAt));
        var identity = new ClaimsIdentity(
            [new(ClaimTypes.Name, found.Id), new(ClaimTypes.Role, found.Role.ToText())],
            SchemeName
        );
        return AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), SchemeName));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = TakesBasic
            ? "Basic realm=\"Any user name, with an admin key as the password\""
            : "Bearer";
        return base.HandleChallengeAsync(properties);
    }

    // The request's own context must stay unused until the key's regions are known.
    private async Task<ApiKey?> FindAsync(string secret)
    {
        await using var scope = scopes.CreateAsyncScope();
        var keys = scope.ServiceProvider.GetRequiredService<MatchingDb>().ApiKeys;
        return await keys.AsNoTracking().SingleOrDefaultAsync(ApiKey.HasSecret(secret), Context.RequestAborted);
    }

    private string? ReadSecret()
    {
        if (
            !AuthenticationHeaderValue.TryParse(Request.Headers.Authorization, out var header)
            || header.Parameter is not { } value
        )
        {
            return null;
        }

        return header.Scheme.ToUpperInvariant() switch
        {
            "BEARER" => value,
            "BASIC" when TakesBasic && Base64.IsValid(value) => Encoding
                .UTF8.GetString(Convert.FromBase64String(value))
                .Split(':', 2)[^1],
            _ => null,
        };
    }
}
