using System.Runtime.InteropServices;
using System.Text;
using Google.Protobuf;

namespace MatchingService.Scoring.Onnx;

/// <summary>
/// A Protocol Buffers message read by field number. No package publishes ONNX's generated classes, and only a few of
/// their fields are needed here.
/// </summary>
internal sealed class ProtoMessage
{
    private readonly List<FieldValue> values = [];

    private readonly ByteString encoded;

    /// <exception cref="InvalidProtocolBufferException">The bytes are not a message.</exception>
    public ProtoMessage(ByteString bytes)
    {
        encoded = bytes;
        using var input = bytes.CreateCodedInput();
        var origin = input.Position;
        var start = 0;
        while (input.ReadTag() is var tag and not 0)
        {
            var value = ReadValue(input, tag);
            var end = (int)(input.Position - origin);
            if (value is { } known)
            {
                values.Add(known with { Place = start..end });
            }

            start = end;
        }
    }

    public ProtoMessage(byte[] bytes)
        : this(UnsafeByteOperations.UnsafeWrap(bytes)) { }

    public ReadOnlySpan<byte> Encoded => encoded.Span;

    /// <summary>The encoding of one integer field.</summary>
    public static byte[] Encode(int field, long number) =>
        Write(output =>
        {
            output.WriteTag(field, WireFormat.WireType.Varint);
            output.WriteInt64(number);
        });

    public static byte[] Encode(int field, string text) => Encode(field, Encoding.UTF8.GetBytes(text));

    /// <summary>The encoding of one text or message field. Appended to a message, it adds to that message.</summary>
    public static byte[] Encode(int field, ReadOnlySpan<byte> content)
    {
        var bytes = ByteString.CopyFrom(content);
        return Write(output =>
        {
            output.WriteTag(field, WireFormat.WireType.LengthDelimited);
            output.WriteBytes(bytes);
        });
    }

    /// <summary>The encoding of this message without one of its fields.</summary>
    public byte[] Without(int field)
    {
        using var rest = new MemoryStream();
        foreach (var value in values.Where(value => value.Field != field))
        {
            rest.Write(Encoded[value.Place]);
        }

        return rest.ToArray();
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

    public double[] Doubles(int field) =>
        [
            .. values
                .Where(value => value.Field == field)
                .SelectMany(value =>
                    value.Bytes is null
                        ? [BitConverter.Int64BitsToDouble(value.Number)]
                        : MemoryMarshal.Cast<byte, double>(value.Bytes.Span).ToArray()
                ),
        ];

    private static FieldValue? ReadValue(CodedInputStream input, uint tag)
    {
        var field = WireFormat.GetTagFieldNumber(tag);
        switch (WireFormat.GetTagWireType(tag))
        {
            case WireFormat.WireType.Varint:
                return new(field, input.ReadInt64(), null);
            case WireFormat.WireType.Fixed32:
                return new(field, input.ReadSFixed32(), null);
            case WireFormat.WireType.Fixed64:
                return new(field, input.ReadSFixed64(), null);
            case WireFormat.WireType.LengthDelimited:
                return new(field, 0, input.ReadBytes());
            default:
                input.SkipLastField();
                return null;
        }
    }

    private static byte[] Write(Action<CodedOutputStream> write)
    {
        using var buffer = new MemoryStream();
        using (var output = new CodedOutputStream(buffer, leaveOpen: true))
        {
            write(output);
        }

        return buffer.ToArray();
    }

    private static IEnumerable<long> Unpack(ByteString bytes)
    {
        using var input = bytes.CreateCodedInput();
        while (!input.IsAtEnd)
        {
            yield return input.ReadInt64();
        }
    }

    private readonly record struct FieldValue(int Field, long Number, ByteString? Bytes, Range Place = default);
}
