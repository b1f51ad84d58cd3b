using System.Text.Json.Nodes;

namespace MatchingService.EndToEnd.Tests.Faults;

/// <summary>Senders who claim and ack, a pipeline that reads the list, donors who opt out, and bookings for a date
/// that is off, on every replica and all the while.</summary>
internal sealed class Traffic : IAsyncDisposable
{
    public const int AppealSize = 5;

    private const int Senders = 3,
        Batch = 20,
        LeaseSeconds = 300;

    private readonly CancellationTokenSource abandoned = new();
    private readonly Deployment deployment;
    private readonly History history;
    private readonly Outbox[] outboxes;
    private readonly Task clients;
    private volatile bool isEnding;
    private long moment;
    private int calls,
        bookings,
        closings,
        optOuts;

    public Traffic(Deployment deployment)
    {
        (this.deployment, history) = (deployment, deployment.History);
        outboxes = [new("/notifications", history.Claims), new("/follow-ups", history.FollowUpClaims)];
        clients = Task.WhenAll([
            .. Enumerable.Range(0, Senders).Select(_ => Repeat(SendAll)),
            Repeat(List),
            Repeat(BookLate),
            Repeat(() => OptOutUpTo(Deployment.Donors / 4)),
        ]);
    }

    public static NotificationSeen Read(JsonNode item) =>
        new(item.Text("id"), item.Text("donorId"), item.Text("status"), item.Text("appealId"));

    /// <summary>Calls as a careful client does: again on the next replica, until one succeeds.</summary>
    public async Task<JsonNode> Call(HttpMethod method, string path, object body = null) =>
        (await Attempts(method, path, body)).Body;

    /// <summary>Opts out one more donor, from the end that senders reach last.</summary>
    public Task OptOut() => OptOut(Deployment.DonorId(Deployment.Donors - Interlocked.Increment(ref optOuts)));

    /// <summary>
    /// Closes one more date of the camp, while three donors book it and one of them opts out. A closing waits for any
    /// run that is committing, and later runs wait behind it. So the test says when.
    /// </summary>
    public async Task CloseADate()
    {
        var date = Deployment.CampDate(Interlocked.Increment(ref closings));
        string[] guests = [NextGuest(), NextGuest(), NextGuest()];
        await Task.WhenAll([
            .. guests.Select(guest => Book(guest, date)),
            Call(HttpMethod.Put, "/recipients/camp/availability", new[] { new { date, available = false } }),
            OptOut(guests[0]),
        ]);
    }

    /// <summary>Makes an appeal for a few donors, and repeats the call as if its answer had been lost.</summary>
    public async Task Appeal(string id, string region)
    {
        var body = new
        {
            recipientId = $"{region}-north",
            actions = 100,
            maxNotifications = AppealSize,
        };
        for (var call = 0; call < 2; call++)
        {
            var answer = await Call(HttpMethod.Put, $"/appeals/{id}", body);
            Record(history.Appeals, new AppealSeen(id, answer.Count("notified")));
        }
    }

    /// <summary>Sends what is free, lets the leases that nobody acked run out, and sends those too.</summary>
    public async Task Drain()
    {
        isEnding = true;
        await clients.WaitAsync(TimeSpan.FromMinutes(3));
        await SendAll();
        var now = (DateTimeOffset)(await Call(HttpMethod.Get, "/sandbox/clock"))["now"];
        await Call(HttpMethod.Put, "/sandbox/clock", new { now = now.AddSeconds(LeaseSeconds) });
        await Task.WhenAll(Enumerable.Range(0, Senders).Select(_ => SendAll()));
    }

    public async ValueTask DisposeAsync()
    {
        isEnding = true;
        await abandoned.CancelAsync();
    }

    private async Task Repeat(Func<Task> step)
    {
        for (; !isEnding; await Task.Delay(400))
        {
            await step();
        }
    }

    private async Task OptOut(string donor)
    {
        await Call(HttpMethod.Post, $"/donors/{donor}/opt-out");
        Record(history.OptOuts, new OptOut(donor, Tick()));
    }

    private string NextGuest() => Deployment.GuestId(Interlocked.Increment(ref bookings));

    private Task BookLate() =>
        bookings < Deployment.Guests / 2 ? Book(NextGuest(), Deployment.CampDate(1)) : Task.CompletedTask;

    private async Task Book(string donorId, DateOnly date)
    {
        await Call(
            HttpMethod.Put,
            $"/bookings/{donorId}",
            new
            {
                donorId,
                recipientId = "camp",
                date,
                status = "booked",
            }
        );
        Record(history.Cancelled, donorId);
    }

    private Task OptOutUpTo(int limit) => optOuts < limit ? OptOut() : Task.CompletedTask;

    private Task SendAll() => Task.WhenAll(outboxes.Select(SendAll));

    private async Task SendAll(Outbox outbox)
    {
        while (
            await Attempts(HttpMethod.Post, $"{outbox.Path}/claim", new { limit = Batch, leaseSeconds = LeaseSeconds })
                is var (started, claim)
            && claim.Items().ConvertAll(Read) is [_, ..] items
        )
        {
            var until = (DateTimeOffset)claim["leasedUntil"];
            items.ForEach(item =>
                Record(outbox.Claims, new Claim(item, started, until.AddSeconds(-LeaseSeconds), until))
            );

            // The first sender dies with its batch in hand.
            if (Interlocked.Increment(ref outbox.Batches) > 1)
            {
                await Task.WhenAll(Ack(outbox, items), OptOutUpTo(Deployment.Donors / 2));
            }
        }
    }

    private async Task Ack(Outbox outbox, List<NotificationSeen> items)
    {
        await Call(HttpMethod.Post, $"{outbox.Path}/ack", items.Select(item => new { item.Id, status = "sent" }));
        items.ForEach(item => Record(history.Acks, new Ack(item.Id, Tick())));
    }

    private async Task List()
    {
        var (started, page) = await Attempts(HttpMethod.Get, "/notifications", null);
        Record(history.Listings, new Listing(started, [.. page.Items().Select(Read)]));
    }

    private async Task<(long Started, JsonNode Body)> Attempts(HttpMethod method, string path, object body)
    {
        for (; ; await Task.Delay(200, abandoned.Token))
        {
            var (replicas, started) = (deployment.Replicas, Tick());
            try
            {
                var answer = await replicas[Interlocked.Increment(ref calls) % replicas.Length]
                    .Send(method, path, body);
                Record(
                    history.Replies,
                    new Reply(path, (int)answer.Status, answer.Response.Headers.RetryAfter is not null)
                );
                if (answer.Response.IsSuccessStatusCode)
                {
                    return (started, answer.Json);
                }
            }
            catch (HttpRequestException)
            {
                // The replica was killed, and the call may or may not have taken effect.
            }
        }
    }

    private long Tick() => Interlocked.Increment(ref moment);

    private void Record<T>(List<T> events, T item)
    {
        lock (history)
        {
            events.Add(item);
        }
    }

    private sealed record Outbox(string Path, List<Claim> Claims)
    {
        public int Batches;
    }
}
