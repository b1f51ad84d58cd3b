using System.Diagnostics;
using System.Net.Sockets;

namespace MatchingService.Storage.Connections;

/// <summary>A connection's stream, which knows since when it has waited for the server. Npgsql still owns the inner one.</summary>
/// <param name="listens">Whether it waits for notifications, so that only the read after a write expects anything.</param>
internal sealed class WatchedStream(Stream inner, Socket socket, bool listens) : Stream
{
    private long waitingSince;
    private bool hasAsked;
    private volatile bool isCut;
    private volatile bool hasFailed;

    /// <summary>The <see cref="Stopwatch"/> timestamp of the read or write in progress; 0 for none.</summary>
    public long WaitingSince => Volatile.Read(ref waitingSince);

    public bool IsClosed => socket.SafeHandle.IsClosed;

    /// <summary>Whether its last wait ended in a fault, so that the server may never hear that it closed.</summary>
    public bool HasFailed => hasFailed;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Fails the wait in progress as a lost connection, unless its answer has just arrived.</summary>
    public void Cut()
    {
        try
        {
            if (socket.Available == 0)
            {
                isCut = true;
                socket.Shutdown(SocketShutdown.Both);
            }
        }
        catch (Exception exception) when (exception is SocketException or ObjectDisposedException)
        {
            // It has ended by itself.
        }
    }

    public override int Read(Span<byte> buffer)
    {
        using var wait = Begin(isWrite: false);
        return Succeed(inner.Read(buffer));
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        using var wait = Begin(isWrite: false);
        return Succeed(await inner.ReadAsync(buffer, cancellationToken));
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        using var wait = Begin(isWrite: true);
        inner.Write(buffer);
    }

    public override async ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer,
        CancellationToken cancellationToken = default
    )
    {
        using var wait = Begin(isWrite: true);
        await inner.WriteAsync(buffer, cancellationToken);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override void Flush() => inner.Flush();

    public override Task FlushAsync(CancellationToken cancellationToken) => inner.FlushAsync(cancellationToken);

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private Wait Begin(bool isWrite)
    {
        if (isWrite || hasAsked || !listens)
        {
            Volatile.Write(ref waitingSince, Stopwatch.GetTimestamp());
            hasFailed |= !isWrite;
        }

        hasAsked = isWrite;
        return new Wait(this);
    }

    private void End() => Volatile.Write(ref waitingSince, 0);

    private int Succeed(int read)
    {
        hasFailed = read == 0;
        return read == 0 && isCut ? throw new IOException("The connection went silent, and was closed.") : read;
    }

    private readonly struct Wait(WatchedStream stream) : IDisposable
    {
        public void Dispose() => stream.End();
    }
}
