using System.Net;
using System.Net.Sockets;
using System.Text;
using MatchingService.Api.Features.Webhooks;
using MatchingService.Engine.Webhooks;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Features.Webhooks;

/// <summary>The real outbox and sender, with no dispatcher, so that each attempt is the test's own.</summary>
public sealed class ReceiverMannersTests : IAsyncLifetime
{
    private readonly WebhookSender sender = new(GuardedConnector.OverSockets(allowPrivate: true));
    private Database database;

    public async ValueTask InitializeAsync() =>
        database = await Database.ConnectAsync(await TestPostgres.NewDatabase(), 1, 0, TextWriter.Null);

    public ValueTask DisposeAsync()
    {
        sender.Dispose();
        return database.DisposeAsync();
    }

    [Theory]
    [InlineData(429)]
    [InlineData(503)]
    public async Task Retry_After_holds_back_every_event_of_the_webhook(int status)
    {
        await using var receiver = await Receiver.Start();
        receiver.Answer = context =>
        {
            (context.Response.StatusCode, context.Response.Headers.RetryAfter) = (status, "3600");
            return Task.CompletedTask;
        };
        await Put(receiver.Url, "run.failed");
        await Sql("SELECT raise_event('run.failed', '{}') FROM generate_series(1, 3)");

        Assert.Single(await DeliverDue());

        await Put(receiver.Url, "run.failed", "run.completed");
        Assert.Empty(await DeliverDue());
        receiver.Answer = _ => Task.CompletedTask;
        await Sql("UPDATE webhooks SET paused_until = paused_until - interval '1 hour'");
        Assert.Equal([null, null], await DeliverDue());
    }

    [Fact]
    public async Task An_event_whose_type_is_removed_is_not_sent_even_if_its_cause_commits_afterwards()
    {
        await using var receiver = await Receiver.Start();
        await Put(receiver.Url, "run.failed", "run.completed");
        await Sql("SELECT raise_event('run.failed', '{}')");
        await using var late = database.Source.CreateConnection();
        await TestPostgres.Query<object>(late, "BEGIN; DO $$ BEGIN PERFORM raise_event('run.failed', '{}'); END $$");

        await Put(receiver.Url, "run.completed");

        Assert.Empty(await Sql("SELECT type FROM webhook_events"));
        await using var commit = new Npgsql.NpgsqlCommand("SELECT raise_event('run.completed', '{}'); COMMIT", late);
        await commit.ExecuteNonQueryAsync();
        await DeliverDue();
        Assert.Equal(["run.completed"], receiver.Requests.Select(request => request.Type));
        Assert.Equal(["run.completed"], await Sql("SELECT type FROM webhook_events"));
    }

    [Fact]
    public async Task No_attempt_fails_at_a_receiver_that_takes_one_request_a_connection()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = AnswerOnce(await listener.AcceptSocketAsync());
            }
        });
        await Put($"http://{listener.LocalEndpoint}/", "run.failed");
        await Sql("SELECT raise_event('run.failed', '{}') FROM generate_series(1, 8)");

        Assert.Equal(new string[8], await DeliverDue());
    }

    // Its close comes too late to be seen before the next request is sent.
    private static async Task AnswerOnce(Socket socket)
    {
        using (socket)
        {
            var buffer = new byte[4096];
            for (var request = ""; !request.EndsWith('}'); )
            {
                request += Encoding.UTF8.GetString(buffer, 0, await socket.ReceiveAsync(buffer));
            }

            await socket.SendAsync("HTTP/1.0 200 OK\r\nContent-Length: 0\r\n\r\n"u8.ToArray());
            await socket.ReceiveAsync(buffer.AsMemory(0, 1));
        }
    }

    private Task<List<object>> Sql(string sql) => TestPostgres.Query<object>(database.ConnectionString, sql);

    private async Task<Webhook> Put(string url, params string[] events)
    {
        await using var db = database.NewContext();
        return await db.InTransactionAsync(async () =>
            await WebhookChange.PutAsync(
                db,
                "hook",
                await WebhookChange.LockAsync(db, "hook"),
                url,
                events,
                secret: null,
                enabled: true
            )
        );
    }

    /// <returns>Each attempt's error.</returns>
    private async Task<List<string>> DeliverDue()
    {
        var errors = new List<string>();
        await using var db = database.NewContext();
        while (await WebhookOutbox.LeaseNextAsync(db, "hook", default) is { } leased)
        {
            var result = await sender.SendAsync(leased, default);
            await WebhookOutbox.RecordAsync(db, leased, result);
            errors.Add(result.Error);
        }

        return errors;
    }
}
