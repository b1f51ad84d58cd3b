using System.Buffers.Binary;
using System.Data;
using System.Runtime.CompilerServices;
using System.Text;
using Npgsql;

namespace MatchingService.Storage;

/// <summary>
/// Sends rows in PostgreSQL's binary COPY format. Npgsql's own importer looks up each value's type, and so is slower
/// than the server that it feeds. Each value must have its column's exact type. Nothing is stored unless it completes.
/// </summary>
internal sealed class BinaryCopy : IDisposable
{
    private const int ChunkBytes = 1 << 16;
    private const int SmallintType = 21;
    private const int RealType = 700;
    private const byte JsonbVersion = 1;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);
    private static readonly int FirstDayOf2000 = new DateOnly(2000, 1, 1).DayNumber;

    private readonly NpgsqlConnection connection;
    private readonly NpgsqlRawCopyStream stream;
    private readonly short columnCount;
    private byte[] buffer = new byte[ChunkBytes];
    private int length;
    private bool hasEnded;

    /// <param name="table">It and the columns go into SQL as they are.</param>
    public BinaryCopy(NpgsqlConnection connection, string table, IReadOnlyCollection<string> columns)
    {
        this.connection = connection;
        columnCount = (short)columns.Count;
        stream = connection.BeginRawBinaryCopy(
            $"COPY {table} ({string.Join(", ", columns)}) FROM STDIN (FORMAT BINARY)"
        );
        Header.CopyTo(Take(Header.Length));
    }

    /// <summary>The signature, no flags and no extension.</summary>
    private static ReadOnlySpan<byte> Header => [80, 71, 67, 79, 80, 89, 10, 255, 13, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    public void StartRow() => BinaryPrimitives.WriteInt16BigEndian(Take(sizeof(short)), columnCount);

    public void WriteNull() => BinaryPrimitives.WriteInt32BigEndian(Take(sizeof(int)), -1);

    public void Write(bool value) => Value(1)[0] = value ? (byte)1 : (byte)0;

    public void Write(short value) => BinaryPrimitives.WriteInt16BigEndian(Value(sizeof(short)), value);

    public void Write(int value) => BinaryPrimitives.WriteInt32BigEndian(Value(sizeof(int)), value);

    public void Write(double value) => BinaryPrimitives.WriteDoubleBigEndian(Value(sizeof(double)), value);

    public void Write(Guid value) => value.TryWriteBytes(Value(16), bigEndian: true, out _);

    /// <summary>The first and the last date are the infinities, as they are to Npgsql.</summary>
    public void Write(DateOnly value) =>
        Write(
            value == DateOnly.MaxValue ? int.MaxValue
            : value == DateOnly.MinValue ? int.MinValue
            : value.DayNumber - FirstDayOf2000
        );

    /// <summary>A <c>timestamp</c>, or a <c>timestamptz</c> if it is in UTC.</summary>
    public void Write(DateTime value) =>
        BinaryPrimitives.WriteInt64BigEndian(
            Value(sizeof(long)),
            (value.Ticks - (FirstDayOf2000 * TimeSpan.TicksPerDay)) / TimeSpan.TicksPerMicrosecond
        );

    /// <summary>An <c>interval</c> of no days and no months.</summary>
    public void Write(TimeSpan value)
    {
        var interval = Value(2 * sizeof(long));
        interval.Clear();
        BinaryPrimitives.WriteInt64BigEndian(interval, value.Ticks / TimeSpan.TicksPerMicrosecond);
    }

    /// <summary>Null, or a value that one of the other overloads takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteOrNull<T>(T value)
    {
        switch (value)
        {
            case null:
                WriteNull();
                break;
            case bool flag:
                Write(flag);
                break;
            case short number:
                Write(number);
                break;
            case int number:
                Write(number);
                break;
            case double number:
                Write(number);
                break;
            case Guid id:
                Write(id);
                break;
            case DateOnly date:
                Write(date);
                break;
            case DateTime time:
                Write(time);
                break;
            case TimeSpan span:
                Write(span);
                break;
            case string text:
                Write(text);
                break;
            case short[] numbers:
                Write(numbers);
                break;
            default:
                throw new NotSupportedException($"{typeof(T)} has no binary form here.");
        }
    }

    public void Write(string text) => Utf8.GetBytes(text, Value(Utf8.GetByteCount(text)));

    public void WriteJsonb(string? json)
    {
        if (json is null)
        {
            WriteNull();
            return;
        }

        var value = Value(1 + Utf8.GetByteCount(json));
        value[0] = JsonbVersion;
        Utf8.GetBytes(json, value[1..]);
    }

    public void Write(ReadOnlySpan<float> reals)
    {
        StartArray(RealType, sizeof(float), reals.Length);
        foreach (var real in reals)
        {
            BinaryPrimitives.WriteSingleBigEndian(Value(sizeof(float)), real);
        }
    }

    public void Write(ReadOnlySpan<short> numbers)
    {
        StartArray(SmallintType, sizeof(short), numbers.Length);
        foreach (var number in numbers)
        {
            Write(number);
        }
    }

    /// <summary>Ends the statement, and throws what the server or its triggers raise.</summary>
    public void Complete()
    {
        BinaryPrimitives.WriteInt16BigEndian(Take(sizeof(short)), -1);
        stream.Write(buffer, 0, length);
        hasEnded = true;
        stream.Dispose();
    }

    // Disposing of the stream would store the rows so far.
    public void Dispose()
    {
        if (!hasEnded && connection.State == ConnectionState.Open)
        {
            hasEnded = true;
            stream.Cancel();
        }
    }

    private void StartArray(int itemType, int itemSize, int count)
    {
        // The size in bytes, and then: one dimension, no nulls, the type, the length and the first index.
        foreach (var word in (ReadOnlySpan<int>)[20 + (count * (sizeof(int) + itemSize)), 1, 0, itemType, count, 1])
        {
            BinaryPrimitives.WriteInt32BigEndian(Take(sizeof(int)), word);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Value(int size)
    {
        var field = Take(sizeof(int) + size);
        BinaryPrimitives.WriteInt32BigEndian(field, size);
        return field[sizeof(int)..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Take(int size)
    {
        if (length + size > buffer.Length)
        {
            MakeRoom(size);
        }

        length += size;
        return buffer.AsSpan(length - size, size);
    }

    private void MakeRoom(int size)
    {
        stream.Write(buffer, 0, length);
        length = 0;
        buffer = size > buffer.Length ? new byte[size] : buffer;
    }
}
