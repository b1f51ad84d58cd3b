using System.Text.RegularExpressions;

namespace MatchingService.EndToEnd.Tests.Browser;

/// <summary>The prose in the service's source that an answer can hold, with 1 in place of each value.</summary>
internal static class SourceMessages
{
    private const string Literal = """\$?"(?:[^"\\\n]|\\.)*" """;

    private static readonly string[] Folders = ["Core", "Tables", "Scoring", "Engine", "Api/Features", "Api/Http"];

    public static string[] All() =>
        [
            .. Folders
                .SelectMany(folder =>
                    Directory.EnumerateFiles(
                        Repository.PathOf($"src/MatchingService.{folder}"),
                        "*.cs",
                        SearchOption.AllDirectories
                    )
                )
                .Where(file => !Regex.IsMatch(file, "/(obj|Dashboard)/"))
                .SelectMany(file => In(File.ReadAllText(file)))
                .Distinct(),
        ];

    private static IEnumerable<string> In(string source)
    {
        var code = Regex.Replace(source, "(?s:\"\"\".*?\"\"\")|(?m:^ *//.*)", "");
        var literal = Literal.TrimEnd();
        return Regex
            .Matches(code, $@"({literal})(?:\s*\+\s*({literal}))*")
            .Select(sum =>
                string.Concat(
                    sum.Groups.Values.Skip(1)
                        .SelectMany(group => group.Captures)
                        .Select(part => part.Value.TrimStart('$')[1..^1])
                )
            )
            .Select(text => Regex.Replace(text, @"^format\('(.*)', \w+\)$", "$1"))
            .Select(text => Regex.Replace(text, @"\{+[^}]*\}+", "1"))
            .Where(text => Regex.IsMatch(text, "[a-z]+ [a-z]+ |[A-Z][a-z]+ [a-z]+ ") && !text.Contains(" FROM "));
    }
}
