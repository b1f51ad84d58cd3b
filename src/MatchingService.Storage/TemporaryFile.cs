namespace MatchingService.Storage;

internal static class TemporaryFile
{
    /// <summary>The open file outlives its name, so not even a crash leaves donors' data behind.</summary>
    public static FileStream Open()
    {
        var path = Create();
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16);
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>What is wrong with the folder, if that is the fault. The service writes files nowhere else.</summary>
    public static string? CauseOf(Exception exception) =>
        exception.GetBaseException() is IOException fault && IsFull(fault)
            ? "The temporary folder (TMPDIR) is full."
            : DatabaseFaults.Find<UnusableFolderException>(exception)?.Message;

    // ENOSPC and EDQUOT, and the two codes of Windows.
    private static bool IsFull(IOException fault) =>
        OperatingSystem.IsWindows() ? (fault.HResult & 0xFFFF) is 39 or 112 : fault.HResult is 28 or 122;

    private static string Create()
    {
        try
        {
            return Path.GetTempFileName();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new UnusableFolderException(fault);
        }
    }

    private sealed class UnusableFolderException(Exception cause)
        : IOException("The temporary folder (TMPDIR) is missing, or cannot be written to.", cause);
}
