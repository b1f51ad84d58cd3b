using System.Collections.Frozen;
using System.Security.Cryptography;
using MatchingService.Api.Access;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace MatchingService.Api.Features.Dashboard;

/// <summary>
/// Serves the embedded wwwroot: the page at <c>/</c>, its files under <c>/dashboard/</c>. They hold no data, and need
/// no key.
/// </summary>
internal static class DashboardPages
{
    private const string Folder = "wwwroot/";
    private const string Prefix = "/dashboard/";

    private static readonly FrozenDictionary<string, IResult> Files = typeof(DashboardPages)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToFrozenDictionary(
            name => name == $"{Folder}index.html" ? "/" : Prefix + name[Folder.Length..].Replace('\\', '/'),
            Read
        );

    /// <param name="demo">Null outside the demo.</param>
    public static void UseDashboard(this WebApplication app, bool sandbox, DemoKey? demo, MapOptions map)
    {
        var contentPolicy = ContentPolicy(map.TileOrigin());
        app.Use(
            (context, next) =>
            {
                var request = context.Request;
                var answer =
                    request.Path == $"{Prefix}site.json"
                        ? TypedResults.Json(
                            new Site(
                                sandbox,
                                demo is not null,
                                demo?.WorksFor(app, request) == true ? DemoKey.Word : null,
                                map.MapTiles,
                                map.MapTilesCredit
                            )
                        )
                        : Files.GetValueOrDefault(request.Path.Value ?? "");
                if (answer is null || !(HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method)))
                {
                    return next(context);
                }

                var headers = context.Response.Headers;
                headers.ContentSecurityPolicy = contentPolicy;
                headers.XContentTypeOptions = "nosniff";
                headers.CacheControl = "no-cache";
                return answer.ExecuteAsync(context);
            }
        );
    }

    // Trusted types make the browser refuse markup in a string, so no slip can turn a user's text into HTML. The one
    // policy is the map's. Leaflet abandons a tile by giving it an empty image, as data.
    private static string ContentPolicy(string? tileOrigin) =>
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        + $"img-src 'self'{(tileOrigin is null ? "" : $" {tileOrigin} data:")}; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; "
        + "trusted-types default";

    private static IResult Read(string name)
    {
        using var resource = typeof(DashboardPages).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        var type = new FileExtensionContentTypeProvider().TryGetContentType(name, out var known) ? known : "text/plain";
        var version = new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(bytes), 0, 8)}\"");
        return TypedResults.Bytes(bytes, $"{type}; charset=utf-8", entityTag: version);
    }

    /// <summary>What the page must know before anyone signs in.</summary>
    private sealed record Site(bool Sandbox, bool Demo, string? Key, string? MapTiles, string? MapTilesCredit);
}
