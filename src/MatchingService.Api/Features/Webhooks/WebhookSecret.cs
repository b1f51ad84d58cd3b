using System.Security.Cryptography;
using System.Text;

namespace MatchingService.Api.Features.Webhooks;

/// <summary>Secrets and signatures, in the symmetric scheme of Standard Webhooks.</summary>
internal static class WebhookSecret
{
    public const string Form = "whsec_ and then 24 to 64 bytes in base64";

    private const string Prefix = "whsec_";
    private const int LeastBytes = 24,
        MostBytes = 64;

    public static string Format(byte[] secret) => Prefix + Convert.ToBase64String(secret);

    /// <returns>Null where the text is not of the <see cref="Form"/>. The prefix may be left out.</returns>
    public static byte[]? Parse(string text)
    {
        var bytes = new byte[MostBytes];
        var encoded = text.StartsWith(Prefix, StringComparison.Ordinal) ? text[Prefix.Length..] : text;
        return Convert.TryFromBase64String(encoded, bytes, out var length) && length >= LeastBytes
            ? bytes[..length]
            : null;
    }

    public static string Sign(byte[] secret, string id, string timestamp, byte[] body)
    {
        byte[] content = [.. Encoding.UTF8.GetBytes($"{id}.{timestamp}."), .. body];
        return $"v1,{Convert.ToBase64String(HMACSHA256.HashData(secret, content))}";
    }
}
