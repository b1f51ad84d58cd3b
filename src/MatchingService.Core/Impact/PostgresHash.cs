using System.Buffers.Binary;
using System.Text;
using static System.Numerics.BitOperations;

namespace MatchingService.Core.Impact;

/// <summary>
/// What <c>hashtextextended</c> gives on a little-endian server: a form of Jenkins's lookup3. PostgreSQL's hash
/// partitions rest on it, so it does not change, and there it costs a small part of what SHA-256 does.
/// </summary>
internal static class PostgresHash
{
    private const int BlockBytes = 12;

    /// <param name="seed">Not 0.</param>
    public static ulong Of(string text, ulong seed)
    {
        var length = Encoding.UTF8.GetByteCount(text);
        var whole = length / BlockBytes * BlockBytes;
        var bytes = whole < 512 ? stackalloc byte[whole + BlockBytes] : new byte[whole + BlockBytes];
        Encoding.UTF8.GetBytes(text, bytes);

        var start = 0x9E3779B9 + (uint)length + 3_923_095;
        var (a, b, c) = (start + (uint)(seed >> 32), start + (uint)seed, start);
        for (var at = 0; at <= whole; at += BlockBytes)
        {
            Mix(ref a, ref c, b, 4);
            Mix(ref b, ref a, c, 6);
            Mix(ref c, ref b, a, 8);
            Mix(ref a, ref c, b, 16);
            Mix(ref b, ref a, c, 19);
            Mix(ref c, ref b, a, 4);
            a += BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);
            b += BinaryPrimitives.ReadUInt32LittleEndian(bytes[(at + 4)..]);
            c += BinaryPrimitives.ReadUInt32LittleEndian(bytes[(at + 8)..]) << (at == whole ? 8 : 0);
        }

        c = (c ^ b) - RotateLeft(b, 14);
        a = (a ^ c) - RotateLeft(c, 11);
        b = (b ^ a) - RotateLeft(a, 25);
        c = (c ^ b) - RotateLeft(b, 16);
        a = (a ^ c) - RotateLeft(c, 4);
        b = (b ^ a) - RotateLeft(a, 14);
        c = (c ^ b) - RotateLeft(b, 24);
        return ((ulong)b << 32) | c;
    }

    private static void Mix(ref uint x, ref uint y, uint z, int bits)
    {
        x = (x - y) ^ RotateLeft(y, bits);
        y += z;
    }
}
