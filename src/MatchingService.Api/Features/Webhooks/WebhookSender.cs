using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using MatchingService.Api.Http;
using MatchingService.Engine.Webhooks;

namespace MatchingService.Api.Features.Webhooks;

/// <summary>Makes one attempt at a delivery. It never reads the body of the answer.</summary>
internal sealed class WebhookSender(GuardedConnector connector) : IDisposable
{
    // A proxy or a redirect would take the request to an address that the connector has not checked.
    private readonly HttpMessageInvoker http = new(
        new SocketsHttpHandler
        {
            ConnectCallback = (context, cancellation) => connector.OpenAsync(context.DnsEndPoint, cancellation),
            ConnectTimeout = RetrySchedule.Timeout,
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,

            // A receiver may close a connection without a word, as HTTP/1.0 does. The next attempt on it would fail.
            PooledConnectionLifetime = TimeSpan.Zero,
        }
    );

    public async Task<AttemptResult> SendAsync(LeasedEvent leased, CancellationToken stopping)
    {
        var started = Stopwatch.GetTimestamp();
        return await TryAsync(leased, stopping) with { Duration = Stopwatch.GetElapsedTime(started) };
    }

    public void Dispose() => http.Dispose();

    private static HttpRequestMessage RequestFor(LeasedEvent leased)
    {
        var (hook, one) = leased;
        var body = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                one.Type,
                Timestamp = one.OccurredAt,
                Data = JsonElement.Parse(one.Data),
            },
            Json.Api
        );
        var id = one.Id.ToString();
        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        return new HttpRequestMessage(HttpMethod.Post, hook.Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
            Headers =
            {
                { "Connection", "close" },
                { "User-Agent", "MatchingService" },
                { "webhook-id", id },
                { "webhook-timestamp", now },
                { "webhook-signature", WebhookSecret.Sign(hook.Secret, id, now, body) },
            },
        };
    }

    private async Task<AttemptResult> TryAsync(LeasedEvent leased, CancellationToken stopping)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        timeout.CancelAfter(RetrySchedule.Timeout);
        try
        {
            using var request = RequestFor(leased);
            using var response = await http.SendAsync(request, timeout.Token);
            var status = (int)response.StatusCode;
            var error = status switch
            {
                >= 200 and < 300 => null,
                >= 300 and < 400 => $"The receiver answered {status}, and redirects are not followed.",
                _ => $"The receiver answered {status}.",
            };
            var asked = response.Headers.RetryAfter;
            return new AttemptResult(status, error, asked?.Delta ?? asked?.Date - DateTimeOffset.UtcNow);
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            return new AttemptResult(null, $"No answer came within {RetrySchedule.Timeout.TotalSeconds} seconds.");
        }
        catch (HttpRequestException exception)
        {
            // The other kinds quote what the receiver sent, which could be anything.
            var isOurOwnText =
                exception.HttpRequestError
                is HttpRequestError.ConnectionError
                    or HttpRequestError.NameResolutionError
                    or HttpRequestError.SecureConnectionError;
            return new AttemptResult(
                null,
                isOurOwnText
                    ? exception.GetBaseException().Message
                    : "The connection ended without a valid HTTP answer."
            );
        }
    }
}
