using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace MatchingService.EndToEnd.Tests.Browser;

/// <summary>Answers every request on a free loopback port with one blank tile.</summary>
internal sealed class TileServer(WebApplication app) : IAsyncDisposable
{
    private const string Tile = """<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>""";

    public string Url => app.Urls.Single();

    public static async Task<TileServer> Start()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var app = builder.Build();
        app.Run(context =>
        {
            context.Response.ContentType = "image/svg+xml";
            return context.Response.WriteAsync(Tile);
        });
        await app.StartAsync();
        return new TileServer(app);
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
