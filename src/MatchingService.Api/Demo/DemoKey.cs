using System.Buffers.Text;
using System.Net.Http.Headers;
using System.Text;
using MatchingService.Api.Hosting;
using MatchingService.Api.Jobs;

namespace MatchingService.Api.Demo;

/// <summary>
/// Lets the word <c>demo</c> stand for the demo's generated admin key, on this machine alone. The word is never stored, so
/// no other process on the same database takes it.
/// </summary>
internal static class DemoKey
{
    public const string Word = "demo";

    /// <summary>Set by <c>matching demo</c> alone, never by the environment: the key that the word stands for, or empty for none.</summary>
    public const string Setting = "Demo:Key";

    public static bool IsDemo(this Launch launch) => launch.Settings.ContainsKey(Setting);

    public static bool IsLocalOnly(IEnumerable<string> urls) => urls.All(IsLoopback);

    /// <summary>The host is checked too, since a proxy or another site's DNS name can lead to a loopback port.</summary>
    public static bool WordWorksFor(this WebApplication app, HttpRequest request) =>
        !string.IsNullOrEmpty(SecretOf(app)) && IsLocalOnly(app.Urls) && IsLoopback($"http://{request.Host}");

    public static void UseDemoKey(this WebApplication app) =>
        app.Use(
            (context, next) =>
            {
                if (HoldsWord(context.Request) && app.WordWorksFor(context.Request))
                {
                    context.Request.Headers.Authorization = $"Bearer {SecretOf(app)}";
                }

                return next(context);
            }
        );

    private static string? SecretOf(WebApplication app) =>
        app.Services.GetRequiredService<Launch>().Settings.GetValueOrDefault(Setting);

    private static bool IsLoopback(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var address) && address.IsLoopback;

    // Basic is how a browser signs in to Hangfire's pages, and counts nowhere else.
    private static bool HoldsWord(HttpRequest request) =>
        AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
        && header.Scheme.ToUpperInvariant() switch
        {
            "BEARER" => header.Parameter == Word,
            "BASIC"
                when request.Path.StartsWithSegments(JobSetup.DashboardPath)
                    && header.Parameter is { } pair
                    && Base64.IsValid(pair) => Encoding.UTF8.GetString(Convert.FromBase64String(pair)).Split(':', 2)[^1]
                == Word,
            _ => false,
        };
}
