using System.Security.Claims;
using System.Text.Json;
using MatchingService.Core;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace MatchingService.Api.Access;

/// <summary>
/// Turns the identity provider's token into a caller, and logs why one is refused. No log holds a token.
/// </summary>
internal sealed partial class JwtEvents(JwtOptions options, ILogger<JwtEvents> logger) : JwtBearerEvents
{
    private static readonly TimeSpan ProviderTimeout = TimeSpan.FromSeconds(10);

    public static void Configure(JwtBearerOptions bearer, JwtOptions options)
    {
        bearer.Authority = options.Authority;
        bearer.RequireHttpsMetadata = !new Uri(options.Authority!).IsLoopback;
        bearer.BackchannelTimeout = ProviderTimeout;
        bearer.MapInboundClaims = false;
        bearer.EventsType = typeof(JwtEvents);

        // The default of five minutes would double the life of a short token.
        bearer.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);

        var expected = new TokenValidationParameters { ValidAudience = options.Audience };
        bearer.TokenValidationParameters.AudienceValidator = (audiences, token, _) =>
        {
            Validators.ValidateAudience(audiences.Any() ? audiences : ClientOf((JsonWebToken)token), token, expected);
            return true;
        };
    }

    /// <summary>
    /// Fetches the provider's keys first. The handler would hide a failure to do so behind a bad signature.
    /// </summary>
    public override async Task MessageReceived(MessageReceivedContext context)
    {
        if (context.HttpContext.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            context.NoResult();
            return;
        }

        var aborted = context.HttpContext.RequestAborted;
        try
        {
            await context
                .Options.ConfigurationManager!.GetConfigurationAsync(aborted)
                .WaitAsync(ProviderTimeout, aborted);
        }
        catch (Exception exception) when (exception is InvalidOperationException or TimeoutException)
        {
            LogUnreachable(options.Authority, exception.GetBaseException().Message);
            context.Fail(new IdentityProviderException());
        }
    }

    public override Task Challenge(JwtBearerChallengeContext context) =>
        context.AuthenticateFailure is IdentityProviderException outage ? throw outage : Task.CompletedTask;

    public override Task AuthenticationFailed(AuthenticationFailedContext context)
    {
        LogRefused(context.Exception.Message);
        return Task.CompletedTask;
    }

    public override Task TokenValidated(TokenValidatedContext context)
    {
        var token = (JsonWebToken)context.SecurityToken;
        using var payload = JsonDocument.Parse(Base64UrlEncoder.DecodeBytes(token.EncodedPayload));
        if (TokenClaims.SubjectIn(payload.RootElement) is not { } subject)
        {
            const string Cause = "It has no sub, client_id or azp, so the audit trail could not name its caller.";
            LogRefused(Cause);
            context.Fail(Cause);
            return Task.CompletedTask;
        }

        var name = $"jwt:{subject}";
        var regions = TokenClaims.RegionsIn(payload.RootElement, options);
        context.HttpContext.Features.Set(new Caller(CallerKind.Token, name, regions, token.ValidTo));
        var roles = TokenClaims.RolesIn(payload.RootElement, options);
        if (roles.Count == 0)
        {
            LogNoRole(
                options.RoleClaim,
                string.Join(", ", payload.RootElement.EnumerateObject().Select(claim => claim.Name))
            );
        }

        // A fresh identity, so that no claim of the token but the configured one can grant a role.
        context.Principal = new ClaimsPrincipal(
            new ClaimsIdentity(
                [new(ClaimTypes.Name, name), .. roles.Select(role => new Claim(ClaimTypes.Role, role.ToText()))],
                JwtBearerDefaults.AuthenticationScheme
            )
        );
        return Task.CompletedTask;
    }

    // Amazon Cognito's access tokens name no audience. They name the client that they were issued to instead.
    private static string[] ClientOf(JsonWebToken token) =>
        token.TryGetPayloadValue("token_use", out string? use)
        && use == "access"
        && token.TryGetPayloadValue("client_id", out string? client)
        && client is not null
            ? [client]
            : [];

    [LoggerMessage(LogLevel.Warning, "The identity provider {Authority} cannot be reached: {Cause}")]
    private partial void LogUnreachable(string? authority, string cause);

    [LoggerMessage(LogLevel.Warning, "A token was refused: {Cause}")]
    private partial void LogRefused(string cause);

    [LoggerMessage(LogLevel.Warning, "A valid token grants no role in its claim {RoleClaim}. Its claims are {Claims}")]
    private partial void LogNoRole(string roleClaim, string claims);
}

internal sealed class IdentityProviderException()
    : Exception("The identity provider cannot be reached, so the token was not checked. API keys still work.");
