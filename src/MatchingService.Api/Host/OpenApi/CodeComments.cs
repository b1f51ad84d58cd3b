using System.Text.RegularExpressions;
using System.Xml.Linq;
using MatchingService.Core.Policies;
using MatchingService.Engine;
using MatchingService.Scoring;
using MatchingService.Storage;

namespace MatchingService.Api.Host.OpenApi;

/// <summary>The documentation comments of the assemblies whose types appear in bodies and answers.</summary>
internal static partial class CodeComments
{
    private static readonly Type[] OneTypeOfEachAssembly =
    [
        typeof(CodeComments),
        typeof(EngineOptions),
        typeof(StorageOptions),
        typeof(PolicySpec),
        typeof(ScoringModel),
    ];

    public static IEnumerable<XDocument> Read() => OneTypeOfEachAssembly.Select(ReadBeside);

    // The Swagger UI would show a comment's line breaks in the middle of its sentences.
    private static XDocument ReadBeside(Type type)
    {
        var path = Path.Combine(AppContext.BaseDirectory, $"{type.Assembly.GetName().Name}.xml");
        return XDocument.Parse(LineBreak().Replace(File.ReadAllText(path), " "), LoadOptions.PreserveWhitespace);
    }

    [GeneratedRegex(@"\s*\n\s*")]
    private static partial Regex LineBreak();
}
