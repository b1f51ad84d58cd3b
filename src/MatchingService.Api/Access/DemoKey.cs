using System.Buffers.Text;
using System.Net.Http.Headers;
using System.Text;

namespace MatchingService.Api.Access;

/// <summary>
/// Lets the word <c>demo</c> stand for the demo's generated admin key, on this machine alone. The word is never stored,
/// so no other process on the same database takes it.
/// </summary>
/// <param name="Secret">The key that the word stands for; null for none.</param>
internal sealed record DemoKey(string? Secret)
{
    public const string Word = "demo";

    public static bool IsLocalOnly(IEnumerable<string> urls) => urls.All(IsLoopback);

    public bool WorksFor(WebApplication app, HttpRequest request) =>
        Secret is not null && IsLocalOnly(app.Urls) && request.IsDirect();

    /// <summary>Replaces the word with the key, before the request is authenticated.</summary>
    public void UseIn(WebApplication app) =>
        app.Use(
            (context, next) =>
            {
                if (HoldsWord(context.Request) && WorksFor(app, context.Request))
                {
                    context.Request.Headers.Authorization = $"Bearer {Secret}";
                }

                return next(context);
            }
        );

    private static bool IsLoopback(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var address) && address.IsLoopback;

    // Basic is how a browser signs in to Hangfire's pages, and counts nowhere else.
    private static bool HoldsWord(HttpRequest request) =>
        AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
        && header.Scheme.ToUpperInvariant() switch
        {
            "BEARER" => header.Parameter == Word,
            "BASIC"
                when request.Path.StartsWithSegments(ApiKeyHandler.JobPagesPath)
                    && header.Parameter is { } pair
                    && Base64.IsValid(pair) => Encoding.UTF8.GetString(Convert.FromBase64String(pair)).Split(':', 2)[^1]
                == Word,
            _ => false,
        };
}
