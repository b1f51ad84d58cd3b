namespace MatchingService.Testing;

/// <summary>Public data and reference scenarios, which live beside the repository and not in it.</summary>
internal static class SharedFiles
{
    /// <summary>The file's path. Skips the calling test, visibly, where the file is absent.</summary>
    public static string Require(string relativePath)
    {
        var path = Repository.PathOf(Path.Combine("..", "shared", relativePath));
        Assert.SkipUnless(File.Exists(path), $"../shared/{relativePath} is not there.");
        return path;
    }
}
