using System.IO.Pipelines;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;

namespace MatchingService.Api.Host;

/// <summary>
/// Lets <c>curl -X POST</c> through a stock nginx. That forwards each request in HTTP/1.0 on a connection of its own,
/// and Kestrel refuses such a POST if it states no length. So a connection's first request is given the length 0,
/// which is what HTTP/1.1 assumes. Every other connection is passed on untouched.
/// </summary>
internal static partial class BodilessRequests
{
    // Kestrel's own limits on a request's head. It enforces them on whatever is passed on.
    private const int LongestHead = 32 << 10;
    private static readonly TimeSpan HeadTimeout = TimeSpan.FromSeconds(30);

    public static void AllowBodilessRequests(this IConnectionBuilder listener) =>
        listener.Use(next => connection => HandleAsync(connection, next));

    private static async Task HandleAsync(ConnectionContext connection, ConnectionDelegate next)
    {
        var original = connection.Transport;
        if (await TakeBodilessHeadAsync(connection) is not { } head)
        {
            await next(connection);
            return;
        }

        // Kestrel closes the connection after this request, so it needs nothing more from the original.
        var input = new Pipe();
        await input.Writer.WriteAsync(Encoding.Latin1.GetBytes($"{head}\r\nContent-Length: 0\r\n\r\n"));
        connection.Transport = new Transport(input.Reader, original.Output);
        try
        {
            await next(connection);
        }
        finally
        {
            connection.Transport = original;
        }
    }

    /// <returns>Null for any other request, of which nothing is then consumed.</returns>
    private static async Task<string?> TakeBodilessHeadAsync(ConnectionContext connection)
    {
        var input = connection.Transport.Input;
        var stopping = connection.Features.Get<IConnectionLifetimeNotificationFeature>()?.ConnectionClosedRequested;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping ?? CancellationToken.None);
        patience.CancelAfter(HeadTimeout);
        try
        {
            while (true)
            {
                var read = await input.ReadAsync(patience.Token);
                var buffer = read.Buffer;
                var text = Encoding.Latin1.GetString(buffer.Slice(0, Math.Min(buffer.Length, LongestHead)));
                var end = text.IndexOf("\r\n\r\n", StringComparison.Ordinal);
                if (end < 0 && text.StartsWith('P') && text.Length < LongestHead && !read.IsCompleted)
                {
                    input.AdvanceTo(buffer.Start, buffer.End);
                    continue;
                }

                var isBodiless = end > 0 && OldWrite().IsMatch(text) && !Framing().IsMatch(text[..end]);
                input.AdvanceTo(isBodiless ? buffer.GetPosition(end + 4) : buffer.Start);
                return isBodiless ? text[..end] : null;
            }
        }
        catch (Exception exception) when (exception is OperationCanceledException or IOException)
        {
            // Kestrel meets the same silence or reset, and deals with it.
            return null;
        }
    }

    [GeneratedRegex(@"^(POST|PUT) \S+ HTTP/1\.0\r\n")]
    private static partial Regex OldWrite();

    [GeneratedRegex(@"\n(Content-Length|Transfer-Encoding|Connection:[^\n]*keep-alive)", RegexOptions.IgnoreCase)]
    private static partial Regex Framing();

    private sealed record Transport(PipeReader Input, PipeWriter Output) : IDuplexPipe;
}
