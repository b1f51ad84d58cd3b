using System.Runtime.InteropServices;
using Google.Protobuf;

namespace MatchingService.Scoring.Onnx;

/// <summary>
/// A Protocol Buffers message read by field number. No package publishes ONNX's generated classes, and only a few of
/// their fields are needed here.
/// </summary>
internal sealed class ProtoMessage
{
    private readonly List<FieldValue> values = [];

    /// <exception cref="InvalidProtocolBufferException">The bytes are not a message.</exception>
    public ProtoMessage(ByteString bytes)
    {
        using var input = bytes.CreateCodedInput();
        while (input.ReadTag() is var tag and not 0)
        {
            var field = WireFormat.GetTagFieldNumber(tag);
            switch (WireFormat.GetTagWireType(tag))
            {
                case WireFormat.WireType.Varint:
                    values.Add(new(field, input.ReadInt64(), null));
                    break;
                case WireFormat.WireType.Fixed32:
                    values.Add(new(field, input.ReadSFixed32(), null));
                    break;
                case WireFormat.WireType.LengthDelimited:
                    values.Add(new(field, 0, input.ReadBytes()));
                    break;
                default:
                    input.SkipLastField();
                    break;
            }
        }
    }

    /// <summary>The encoding of one text or message field. Appended to a message, it adds to that message.</summary>
    public static byte[] Encode(int field, ReadOnlySpan<byte> content)
    {
        using var buffer = new MemoryStream();
        using (var output = new CodedOutputStream(buffer, leaveOpen: true))
        {
            output.WriteTag(field, WireFormat.WireType.LengthDelimited);
            output.WriteBytes(ByteString.CopyFrom(content));
        }

        return buffer.ToArray();
    }

    public IEnumerable<ByteString> Blobs(int field) =>
        values.Where(value => value.Field == field).Select(value => value.Bytes).OfType<ByteString>();

    public IEnumerable<ProtoMessage> Messages(int field) => Blobs(field).Select(bytes => new ProtoMessage(bytes));

    public string[] Texts(int field) => [.. Blobs(field).Select(bytes => bytes.ToStringUtf8())];

    public string Text(int field) => Texts(field).LastOrDefault() ?? "";

    /// <summary>Reads both the packed and the unpacked encoding, since exporters use either.</summary>
    public long[] Integers(int field) =>
        [
            .. values
                .Where(value => value.Field == field)
                .SelectMany(value => value.Bytes is null ? [value.Number] : Unpack(value.Bytes)),
        ];

    /// <summary>Reads both the packed and the unpacked encoding, since exporters use either.</summary>
    public float[] Floats(int field) =>
        [
            .. values
                .Where(value => value.Field == field)
                .SelectMany(value =>
                    value.Bytes is null
                        ? [BitConverter.Int32BitsToSingle((int)value.Number)]
                        : MemoryMarshal.Cast<byte, float>(value.Bytes.Span).ToArray()
                ),
        ];

    private static IEnumerable<long> Unpack(ByteString bytes)
    {
        using var input = bytes.CreateCodedInput();
        while (!input.IsAtEnd)
        {
            yield return input.ReadInt64();
        }
    }

    private readonly record struct FieldValue(int Field, long Number, ByteString? Bytes);
}
