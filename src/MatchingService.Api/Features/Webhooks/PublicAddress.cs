using System.Net;
using System.Net.Sockets;

namespace MatchingService.Api.Features.Webhooks;

/// <summary>Tells addresses on the public internet from loopback, private, link-local and other reserved ones.</summary>
internal static class PublicAddress
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");

    /// <summary>A gateway passes these on to the IPv4 address in their last four bytes.</summary>
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");

    private static readonly IPNetwork[] Reserved = Array.ConvertAll(
        [
            "0.0.0.0/8",
            "10.0.0.0/8",
            "100.64.0.0/10",
            "127.0.0.0/8",
            "169.254.0.0/16",
            "172.16.0.0/12",
            "192.0.0.0/24",
            "192.0.2.0/24",
            "192.88.99.0/24",
            "192.168.0.0/16",
            "198.18.0.0/15",
            "198.51.100.0/24",
            "203.0.113.0/24",
            "224.0.0.0/3",
            "2001::/23",
            "2001:db8::/32",
            "2002::/16",
            "3fff::/20",
        ],
        (string range) => IPNetwork.Parse(range)
    );

    public static bool IsPublic(this IPAddress address) =>
        address.IsIPv4MappedToIPv6 || Nat64.Contains(address)
            ? new IPAddress(address.GetAddressBytes()[^4..]).IsPublic()
            : (address.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(address))
                && !Array.Exists(Reserved, range => range.Contains(address));
}
