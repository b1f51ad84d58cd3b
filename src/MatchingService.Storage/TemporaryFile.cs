namespace MatchingService.Storage;

internal static class TemporaryFile
{
    /// <summary>The open file outlives its name, so not even a crash leaves donors' data behind.</summary>
    public static FileStream Open()
    {
        var path = Path.GetTempFileName();
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
