#nullable enable

using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MatchingService.EndToEnd.Tests.Shipping;

/// <summary>Checks a published folder's notices against its files and its deps.json, which the generator does not read.</summary>
internal static class Notices
{
    private const string Vendor = "src/MatchingService.Api/wwwroot/vendor";

    /// <summary>One sentence for each thing that ships without its notice.</summary>
    public static List<string> MissingFrom(string app)
    {
        var notices = Path.Combine(app, "third-party");
        Assert.Equal(ShippedFiles.Read("LICENSE"), File.ReadAllText(Path.Combine(app, "LICENSE")));
        return [.. BrokenLinks(notices), .. Libraries(app, notices), .. BrowserFiles(notices)];
    }

    private static IEnumerable<string> BrokenLinks(string notices) =>
        from page in Directory
            .GetFiles(notices, "BUNDLED.md", SearchOption.AllDirectories)
            .Append(Path.Combine(notices, "NOTICES.md"))
        from link in Regex.Matches(File.ReadAllText(page), @"\]\(([^)]+)\)")
        let text = new FileInfo(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))
        where !text.Exists || text.Length == 0
        select $"{page} names {link.Groups[1].Value}, which is missing.";

    private static IEnumerable<string> Libraries(string app, string notices)
    {
        var rows = File.ReadAllLines(Path.Combine(notices, "NOTICES.md"));
        var packageOf = PackagesByFile(app);
        var libraries = Directory
            .GetFiles(app)
            .Select(file => Path.GetFileName(file))
            .Where(file => Regex.IsMatch(file, @"^(?!matching\.|MatchingService\.).*\.(dll|dylib|so)(\.[\d.]+)?$"))
            .ToList();
        Assert.Contains("Hangfire.Core.dll", libraries);

        foreach (var file in libraries)
        {
            // ONNX Runtime's build script adds its Windows libraries, so deps.json lists only their Unix twins.
            var package = packageOf.GetValueOrDefault(file)
                ?? packageOf.GetValueOrDefault($"lib{Path.ChangeExtension(file, "so")}");
            var row = rows.FirstOrDefault(row =>
                row.StartsWith($"| {package?.Id} | {package?.Version} |", StringComparison.Ordinal)
            );
            if (package is null || row is null || !row.Contains("]("))
            {
                yield return $"{file} has no notice.";
            }
            else if (!SaysWhatItBundles(notices, package, file))
            {
                yield return $"No notice says what {file} of {package.Id} {package.Version} bundles.";
            }
        }
    }

    private static bool SaysWhatItBundles(string notices, Package package, string file)
    {
        // A platform's native files share the list of the package that they belong to.
        var id = package.Id.Split(".runtime.")[0];
        var folder = Path.Combine(notices, "packages", id);
        var list = Path.Combine(folder, "BUNDLED.md");
        if (!File.Exists(list))
        {
            return !package.IsNative
                || (
                    Directory.Exists(folder)
                    && Directory.GetFiles(folder).Any(text => Regex.IsMatch(Path.GetFileName(text), "(?i)notice"))
                );
        }

        var bundled = File.ReadAllText(list);
        var name = Regex.Replace(file.Split('.')[0], "^libabsl_.*", "libabsl_*");
        return bundled.StartsWith($"# {id} {package.Version}\n", StringComparison.Ordinal)
            && (!package.IsNative || bundled.Contains($"`{name}`"));
    }

    private static Dictionary<string, Package> PackagesByFile(string app)
    {
        var dependencies = JsonNode.Parse(File.ReadAllText(Path.Combine(app, "matching.deps.json")))!;
        var packageOf = new Dictionary<string, Package>();
        foreach (var (library, assets) in dependencies["targets"]!.AsObject().Last().Value!.AsObject())
        {
            foreach (var kind in new[] { "runtime", "native" })
            {
                foreach (var (path, _) in assets![kind]?.AsObject() ?? [])
                {
                    packageOf[Path.GetFileName(path)] = new(
                        library.Split('/')[0],
                        library.Split('/')[1],
                        kind == "native"
                    );
                }
            }
        }

        return packageOf;
    }

    private static IEnumerable<string> BrowserFiles(string notices)
    {
        var licences = FilesUnder(Path.Combine(notices, "browser"));
        var files = FilesUnder(Repository.PathOf(Vendor)).Except(licences).ToList();
        var uncovered = files.Where(file => !licences.Any(licence => Covers(licence, file))).ToList();

        // Data keeps its own file name, so each licence that no file is named after covers one data file.
        var spare = licences.Count(licence => !files.Any(file => Covers(licence, file)));
        var data = uncovered.Where(file => Path.GetExtension(file) is not (".js" or ".mjs" or ".css"));
        return uncovered.Except(data.Take(spare)).Select(file => $"{Vendor}/{file} has no licence beside it.");
    }

    // A licence in a library's own folder covers that folder. At the top, chart.LICENSE.md covers chart*.
    private static bool Covers(string licence, string file) =>
        file.StartsWith(
            licence.Contains('/') ? licence[..(licence.LastIndexOf('/') + 1)] : licence.Split('.')[0],
            StringComparison.Ordinal
        );

    private static List<string> FilesUnder(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(folder, file)),
        ];

    private sealed record Package(string Id, string Version, bool IsNative);
}
