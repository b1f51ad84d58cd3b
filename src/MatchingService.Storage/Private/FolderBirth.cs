using System.Diagnostics;
using System.Globalization;

namespace MatchingService.Storage.Private;

/// <summary>When the file system made a private database's files. A rename keeps that time, and a copy does not.</summary>
internal static class FolderBirth
{
    /// <returns>Null where the file system does not record it.</returns>
    public static async Task<string?> ReadAsync(string dataFolder)
    {
        var file = Path.GetFullPath(Path.Combine(dataFolder, "postgres", "PG_VERSION"));
        if (!OperatingSystem.IsLinux())
        {
            return File.GetCreationTimeUtc(file).Ticks.ToString(CultureInfo.InvariantCulture);
        }

        // On Linux, .NET gives the time of the last change instead, which a copy can keep.
        var start = new ProcessStartInfo("/bin/sh", ["-c", "LC_ALL=C stat -c %.9W \"$0\" 2>/dev/null", file])
        {
            RedirectStandardOutput = true,
        };
        using var stat = Process.Start(start)!;
        var seconds = (await stat.StandardOutput.ReadToEndAsync()).Trim();
        return double.TryParse(seconds, CultureInfo.InvariantCulture, out var time) && time > 0 ? seconds : null;
    }
}
