namespace MatchingService.EndToEnd.Tests.Hosting;

/// <summary>The real nginx on a free loopback port, with its defaults but for one server block's content.</summary>
internal sealed class Nginx(Tool process, string folder, int port) : IAsyncDisposable
{
    public string Url => $"http://127.0.0.1:{port}";

    public static async Task<Nginx> Start(string locations)
    {
        var folder = Directory.CreateTempSubdirectory("matching-nginx-").FullName;
        var port = LoopbackPort.Free();
        string[] spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        await File.WriteAllTextAsync(
            Path.Combine(folder, "nginx.conf"),
            $$"""
            daemon off;
            master_process off;
            pid nginx.pid;
            error_log stderr;
            events {}
            http {
                access_log off;
                {{string.Concat(spools.Select(spool => $"{spool}_temp_path {spool};"))}}
                server {
                    listen 127.0.0.1:{{port}};
                    {{locations}}
                }
            }
            """
        );
        var process = new Tool(folder, ["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]);
        await LoopbackPort.Opened(process, port);
        return new Nginx(process, folder, port);
    }

    public async ValueTask DisposeAsync()
    {
        await process.DisposeAsync();
        Directory.Delete(folder, recursive: true);
    }
}
