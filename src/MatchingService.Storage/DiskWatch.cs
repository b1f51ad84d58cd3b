namespace MatchingService.Storage;

/// <summary>
/// Remembers that the database's disk was full. Reads still work then, so only a write can tell when it has room again.
/// </summary>
internal sealed class DiskWatch
{
    private volatile bool wasFull;

    public void Note(Exception exception) => wasFull |= DatabaseFaults.IsDiskFull(exception);

    /// <summary>Throws the database's own error while the disk is still full. It writes nothing unless it was.</summary>
    public async Task RequireRoomAsync(MatchingDb db, CancellationToken cancellation)
    {
        if (wasFull)
        {
            await db.Database.ExecuteSqlRawAsync(
                "CREATE TEMP TABLE room ON COMMIT DROP AS SELECT repeat('x', 1000) FROM generate_series(1, 4000)",
                cancellation
            );
            wasFull = false;
        }
    }
}
