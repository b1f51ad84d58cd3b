using System.Text.RegularExpressions;

namespace MatchingService.Api.Tests.Layout;

/// <summary>The layout that docs/architecture.md draws. A folder is a namespace, which the linter holds.</summary>
internal static class LayoutRules
{
    private const string Root = "MatchingService.";
    private const string Features = "Api.Features";

    /// <summary>A line may use only the lines above it. Layers on one line may not use each other.</summary>
    private static readonly string[][] Order =
    [
        ["Core"],
        ["Tables"],
        ["Scoring"],
        ["Simulation", "Storage"],
        ["Engine"],
        ["Engine.Models", "Engine.Rules"],
        ["Engine.Supply"],
        ["Engine.Snapshot"],
        ["Engine.Planning"],
        ["Engine.Frontier", "Engine.Runs"],
        ["Engine.Register"],
        ["Engine.Delivery"],
        ["Engine.Bookings", "Engine.FollowUps"],
        ["Engine.Appeals"],
        ["Engine.Imports", "Engine.Reporting", "Engine.Webhooks"],
        ["Api.Access"],
        ["Api.Http"],
        ["Api.Jobs"],
        [Features],
        ["Api.Host"],
        ["Api.Commands"],
    ];

    public static List<string> Breaches(IEnumerable<Use> all)
    {
        var uses = all.Where(use => IsOurs(use.Folder)).ToList();
        var between = uses.Where(use => IsOurs(use.UsedFolder) && use.Folder != use.UsedFolder).ToList();
        var unplaced = uses.Select(use => use.Folder).Distinct().Where(folder => LayerOf(folder) is null).ToList();
        if (unplaced.Count > 0)
        {
            return unplaced.ConvertAll(folder => $"No layer: {folder}");
        }

        IEnumerable<string> breaches =
        [
            .. between.Where(IsAgainstOrder).Select(use => $"Against the order: {use}"),
            .. between.Where(IsBetweenFeatures).Select(use => $"Between features: {use}"),
            .. InCycles(between).Select(use => $"In a cycle: {use}"),
            .. uses.Where(IsHostingBelowApi).Select(use => $"HTTP or Hangfire below Api: {use}"),
            .. uses.Where(IsSqlInRoute).Select(use => $"SQL in a route: {use}"),
        ];
        return [.. breaches.Distinct().Order()];
    }

    // The first release's migrations keep the namespace that they were released in.
    private static bool IsOurs(string folder) =>
        folder.StartsWith(Root, StringComparison.Ordinal) && !folder.EndsWith(".Migrations", StringComparison.Ordinal);

    // "Engine" is the project's own folder alone, so that a new folder inside it must be given a place.
    private static string LayerOf(string folder) =>
        Order
            .SelectMany(line => line)
            .FirstOrDefault(layer => layer == "Engine" ? folder == Root + layer : IsIn(folder, layer));

    private static bool IsIn(string folder, string layer) =>
        $"{folder}.".StartsWith($"{Root}{layer}.", StringComparison.Ordinal);

    private static int LineOf(string folder) => Array.FindIndex(Order, line => line.Contains(LayerOf(folder)));

    private static bool IsAgainstOrder(Use use) =>
        LayerOf(use.Folder) != LayerOf(use.UsedFolder) && LineOf(use.UsedFolder) >= LineOf(use.Folder);

    private static bool IsBetweenFeatures(Use use) =>
        IsIn(use.Folder, Features)
        && IsIn(use.UsedFolder, Features)
        && FeatureOf(use.Folder) != FeatureOf(use.UsedFolder);

    private static string FeatureOf(string folder) => folder.Split('.').ElementAtOrDefault(3);

    private static bool IsHostingBelowApi(Use use) =>
        !IsIn(use.Folder, "Api") && Regex.IsMatch(use.UsedFolder, @"^(Microsoft\.AspNetCore|Hangfire)");

    private static bool IsSqlInRoute(Use use) =>
        (IsIn(use.Folder, Features) || IsIn(use.Folder, "Api.Http"))
        && (use.UsedFolder == "Npgsql" || Regex.IsMatch(use.Member ?? "", "^(FromSql|ExecuteSql|SqlQuery)"));

    private static IEnumerable<Use> InCycles(List<Use> uses)
    {
        var next = uses.Select(use => (use.Folder, use.UsedFolder))
            .Distinct()
            .ToLookup(edge => edge.Folder, edge => edge.UsedFolder);
        var reachable = next.ToDictionary(edges => edges.Key, edges => ReachableFrom(edges.Key, next, []));
        return uses.Where(use =>
            reachable.TryGetValue(use.UsedFolder, out var folders) && folders.Contains(use.Folder)
        );
    }

    private static HashSet<string> ReachableFrom(string folder, ILookup<string, string> next, HashSet<string> seen)
    {
        foreach (var used in next[folder].Where(seen.Add))
        {
            ReachableFrom(used, next, seen);
        }

        return seen;
    }
}
