using System.Globalization;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;

namespace MatchingService.Api.Access;

internal static class AccessSetup
{
    public static void AddAccess(this IServiceCollection services, AccessOptions options)
    {
        var authentication = services
            .AddAuthentication(ApiKeyHandler.SchemeName)
            .AddScheme<AuthenticationSchemeOptions, ApiKeyHandler>(ApiKeyHandler.SchemeName, scheme =>
                scheme.ForwardDefaultSelector = context =>
                    options.Jwt.IsOn && CarriesJwt(context.Request) ? JwtBearerDefaults.AuthenticationScheme : null
            );
        if (options.Jwt.IsOn)
        {
            services.AddSingleton(options.Jwt).AddSingleton<JwtEvents>();
            authentication.AddJwtBearer(bearer => JwtEvents.Configure(bearer, options.Jwt));
        }

        // Nothing here uses data protection, and its start-up service would write a key ring to the home folder.
        services.AddDataProtection().UseEphemeralDataProtectionProvider();
        services.Configure<KeyManagementOptions>(keys => keys.AutoGenerateKeys = false);
        services.Remove(services.Single(service => service.ImplementationType?.Name == "DataProtectionHostedService"));

        services
            .AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        services.AddRateLimiter(limiter =>
        {
            limiter.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                LimitFor(context, options.RequestsPerMinute)
            );
            limiter.OnRejected = (rejected, _) =>
            {
                var wait = rejected.Lease.TryGetMetadata(MetadataName.RetryAfter, out var after)
                    ? after.TotalSeconds
                    : 60;
                rejected.HttpContext.Response.Headers.RetryAfter = Math.Ceiling(wait)
                    .ToString(CultureInfo.InvariantCulture);
                return ValueTask.CompletedTask;
            };
        });
    }

    private static bool CarriesJwt(HttpRequest request) =>
        request.Headers.Authorization.ToString() is var header
        && header.StartsWith("Bearer eyJ", StringComparison.OrdinalIgnoreCase)
        && header.AsSpan().Count('.') == 2;

    private static RateLimitPartition<string> LimitFor(HttpContext context, int requestsPerMinute) =>
        context.Request.Path.StartsWithSegments("/health")
            ? RateLimitPartition.GetNoLimiter("probes")
            : RateLimitPartition.GetFixedWindowLimiter(
                context.User.Identity?.Name ?? $"address:{context.Connection.RemoteIpAddress}",
                _ => new FixedWindowRateLimiterOptions
                {
                    PermitLimit = requestsPerMinute,
                    Window = TimeSpan.FromMinutes(1),
                }
            );
}
