using System.Buffers.Binary;

namespace MatchingService.Storage.Records;

/// <summary>
/// Run and notification ids are UUIDs (version 8) of the day number, eight random bytes, and a count: 0 for the run and
/// 1 upward for its notifications. So a run's notifications are one range of ids and a week's are one partition, and no
/// id is given out twice, even after a restore.
/// </summary>
internal static class RunIds
{
    public static Guid NewRun(DateOnly date)
    {
        var bytes = Guid.NewGuid().ToByteArray(bigEndian: true);
        BinaryPrimitives.WriteInt32BigEndian(bytes, date.DayNumber);
        bytes[6] = (byte)(0x80 | (bytes[6] & 0x0F));
        return Notification(new Guid(bytes, bigEndian: true), 0);
    }

    public static Guid Notification(Guid run, int number)
    {
        Span<byte> bytes = stackalloc byte[16];
        run.TryWriteBytes(bytes, bigEndian: true, out _);
        BinaryPrimitives.WriteInt32BigEndian(bytes[12..], number);
        return new Guid(bytes, bigEndian: true);
    }

    public static Guid RunOf(Guid notification) => Notification(notification, 0);

    public static int NumberOf(Guid notification) => Int32At(notification, 12);

    /// <summary>Of an id that was given out.</summary>
    public static DateOnly DateOf(Guid id) => DateOnly.FromDayNumber(Int32At(id, 0));

    /// <summary>Below every id of this date, and above every id of the day before.</summary>
    public static Guid StartOf(DateOnly date) => new(date.DayNumber, 0, 0, new byte[8]);

    private static int Int32At(Guid id, int offset)
    {
        Span<byte> bytes = stackalloc byte[16];
        id.TryWriteBytes(bytes, bigEndian: true, out _);
        return BinaryPrimitives.ReadInt32BigEndian(bytes[offset..]);
    }
}
