using System.Net;
using MatchingService.Api.Features.Webhooks;
using MatchingService.Engine.Webhooks;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Features.Webhooks;

/// <summary>The resolver and the connector are fakes, so nothing here looks up a name or opens a socket.</summary>
public class AddressGuardTests
{
    private readonly List<string> connected = [];

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("0.0.0.0")]
    [InlineData("10.1.2.3")]
    [InlineData("172.31.255.255")]
    [InlineData("192.168.0.1")]
    [InlineData("169.254.1.1")]
    [InlineData("100.64.0.1")]
    [InlineData("255.255.255.255")]
    [InlineData("::1")]
    [InlineData("::")]
    [InlineData("fe80::1")]
    [InlineData("fd00::1")]
    [InlineData("::ffff:10.0.0.1")]
    [InlineData("64:ff9b::a00:1")]
    [InlineData("2002:a00:1::")]
    public async Task A_host_with_such_an_address_is_not_connected_to_unless_that_is_allowed(string address)
    {
        var literal = address.Contains(':') ? $"[{address}]" : address;

        Assert.Contains(
            "AllowPrivate",
            await Send("receiver.invalid", allowPrivate: false, () => ["172.32.0.1", address])
        );
        Assert.Contains("AllowPrivate", await Send(literal, allowPrivate: false, () => ["172.32.0.1"]));
        Assert.Empty(connected);

        await Send("receiver.invalid", allowPrivate: true, () => [address]);
        Assert.Equal([$"{IPAddress.Parse(address)}"], connected);
    }

    [Theory]
    [InlineData("172.32.0.1")]
    [InlineData("2a00::1")]
    [InlineData("64:ff9b::ac20:1")]
    public async Task A_name_is_looked_up_once_for_each_connection_and_the_checked_address_is_the_one_used(
        string address
    )
    {
        var answers = new Queue<string[]>([
            [address],
            ["127.0.0.1"],
        ]);

        Assert.Equal(
            "The fake connector was reached.",
            await Send("receiver.invalid", allowPrivate: false, answers.Dequeue)
        );
        Assert.Contains("AllowPrivate", await Send("receiver.invalid", allowPrivate: false, answers.Dequeue));
        Assert.Equal([$"{IPAddress.Parse(address)}"], connected);
    }

    private async Task<string> Send(string host, bool allowPrivate, Func<string[]> resolve)
    {
        using var sender = new WebhookSender(
            new GuardedConnector(
                allowPrivate,
                (_, _) => Task.FromResult(Array.ConvertAll(resolve(), IPAddress.Parse)),
                (addresses, _, _) =>
                {
                    connected.AddRange(addresses.Select(address => address.ToString()));
                    throw new IOException("The fake connector was reached.");
                }
            )
        );
        var hook = new Webhook
        {
            Id = "hook",
            Url = $"http://{host}/",
            Events = [],
            Secret = new byte[32],
        };
        var one = new WebhookEvent
        {
            WebhookId = hook.Id,
            Type = "run.completed",
            Data = "{}",
        };
        return (await sender.SendAsync(new LeasedEvent(hook, one), default)).Error;
    }
}
