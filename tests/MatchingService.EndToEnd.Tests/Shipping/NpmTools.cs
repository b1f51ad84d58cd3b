namespace MatchingService.EndToEnd.Tests.Shipping;

/// <summary>The tools pinned in tools/package.json, installed on first use and again when the lock file changes.</summary>
internal static class NpmTools
{
    private static readonly Lazy<Task> Installed = new(Install);

    public static string Folder { get; } = Repository.PathOf("tests/MatchingService.EndToEnd.Tests/Shipping/tools");

    /// <summary>Runs an installed tool, or <c>node</c>, which must succeed.</summary>
    public static async Task<string> Run(string tool, params string[] arguments)
    {
        await Installed.Value;
        return await Tool.Run([
            tool == "node" ? tool : Path.Combine(Folder, "node_modules", ".bin", tool),
            .. arguments,
        ]);
    }

    private static async Task Install()
    {
        static DateTime Written(string file) => File.GetLastWriteTimeUtc(Path.Combine(Folder, file));
        if (Written("node_modules/.package-lock.json") < Written("package-lock.json"))
        {
            await new Tool(Folder, ["npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund"]).Succeeds();
        }
    }
}
