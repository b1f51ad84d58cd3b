using System.Net.Sockets;
using System.Text;

namespace MatchingService.Api.Tests.Host;

public class BodilessRequestsTests(SharedSandbox sandbox) : IClassFixture<SharedSandbox>
{
    private const string Headers =
        $"Host: localhost\r\nConnection: close\r\nAuthorization: Bearer {TestService.AdminKey}\r\n";
    private const string Body = """{"latitude": 1, "longitude": 2}""";

    // A bar marks where the client pauses, so that the request arrives in pieces.
    [Theory]
    [InlineData($"POST /donors/d/opt-in HTTP/1.0\r\n{Headers}\r\n", "200")]
    [InlineData($"P|OST /donors/d/opt-in HTTP/1.0\r\n|{Headers}\r|\n", "200")]
    [InlineData($"POST /donors/d/opt-in HTTP/1.1\r\n|{Headers}\r\n", "200")]
    [InlineData(
        $"PUT /donors/d HTTP/1.0\r\n{Headers}|content-length: 31\r\nContent-Type: application/json\r\n\r\n|{Body}",
        "200"
    )]
    [InlineData($"PUT /donors/d HTTP/1.0\r\n{Headers}Content-Type: application/json\r\n\r\n{Body}", "400")]
    [InlineData("POST /donors/d/opt-in HTTP/1.0\r\n\r\n", "401")]
    public async Task A_request_with_no_length_has_no_body_and_every_other_is_read_as_it_was_sent(
        string request,
        string status
    )
    {
        var (url, cancellation) = (new Uri(sandbox.Service.Url), TestContext.Current.CancellationToken);
        using var client = new TcpClient(url.Host, url.Port) { NoDelay = true };
        foreach (var piece in request.Split('|'))
        {
            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(piece), cancellation);
            await Task.Delay(50, cancellation);
        }

        using var answer = new StreamReader(client.GetStream());

        Assert.StartsWith($"HTTP/1.1 {status} ", await answer.ReadToEndAsync(cancellation));
    }
}
