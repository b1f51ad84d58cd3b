using System.Net;

namespace MatchingService.EndToEnd.Tests.Hosting;

public sealed class PlatformTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("matching-platform-").FullName;

    [Fact]
    public async Task Without_ONNX_Runtimes_native_library_the_service_is_live_but_not_ready_and_says_why()
    {
        // The program's own file is copied, since .NET would follow a link back to the folder that has the library.
        var program = Path.Combine(folder, "matching.dll");
        File.Copy(Path.Combine(AppContext.BaseDirectory, "matching.dll"), program);
        foreach (var name in Directory.GetFiles(AppContext.BaseDirectory).Select(Path.GetFileName))
        {
            if (name.StartsWith("Microsoft.ML.OnnxRuntime", StringComparison.Ordinal))
            {
                File.Copy(Path.Combine(AppContext.BaseDirectory, name), Path.Combine(folder, name));
            }
            else if (name != "matching.dll" && !name.Contains("onnxruntime", StringComparison.Ordinal))
            {
                File.CreateSymbolicLink(Path.Combine(folder, name), Path.Combine(AppContext.BaseDirectory, name));
            }
        }

        await using var service = new Tool(
            folder,
            ["dotnet", program, "serve", "--role", "api", "--urls", "http://127.0.0.1:0"],
            [new("ConnectionStrings__Matching", await TestPostgres.NewDatabase())]
        );
        using var api = new ApiClient(await service.Prints(@"(?m)^Listening on (\S+)"), key: null);

        await api.Get("/health/live").Ok();
        var readiness = await api.Get("/health/ready");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, readiness.Status);
        Assert.Contains("ONNX Runtime", readiness.Json.Text("detail"));
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
