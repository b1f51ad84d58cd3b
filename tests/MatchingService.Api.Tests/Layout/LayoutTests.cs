using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Layout;

public class LayoutTests
{
    private static readonly List<Use> Product =
    [
        .. CompiledUses.Read("matching.dll"),
        .. Directory
            .GetDirectories(Repository.PathOf("src"))
            .Select(Path.GetFileName)
            .Where(project => project != "MatchingService.Api")
            .SelectMany(project => CompiledUses.Read($"{project}.dll")),
    ];

    [Fact]
    public void The_code_keeps_to_the_layout()
    {
        var breaches = LayoutRules.Breaches(Product);

        Assert.True(breaches.Count == 0, string.Join('\n', breaches));
    }

    [Theory]
    [InlineData("Engine.Snapshot", "MatchingService.Engine.Reporting", "Call", "Against the order")]
    [InlineData("Engine.Imports", "MatchingService.Engine.Reporting", "Call", "Against the order")]
    [InlineData("Storage.Records", "MatchingService.Storage.Queries", "Call", "In a cycle")]
    [InlineData("Api.Features.Donors", "MatchingService.Api.Features.Regions", "Call", "Between features")]
    [InlineData("Engine.Runs", "Hangfire", "Call", "HTTP or Hangfire below Api")]
    [InlineData("Api.Features.Donors", "Microsoft.EntityFrameworkCore", "ExecuteSqlAsync", "SQL in a route")]
    [InlineData("Engine.Unplaced", "System", "Call", "No layer")]
    public void One_more_use_against_a_rule_is_found(string folder, string usedFolder, string member, string rule)
    {
        var added = new Use($"MatchingService.{folder}", "Added", usedFolder, "Used", member);

        Assert.Contains(LayoutRules.Breaches([.. Product, added]), breach =>
            breach.StartsWith($"{rule}: {added.Folder}", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_use_is_seen_inside_a_lambda_an_async_method_and_a_type_argument()
    {
        var used = CompiledUses
            .Read("MatchingService.Api.Tests.dll")
            .Where(use => use.Type == nameof(HiddenUses))
            .Select(use => use.UsedType)
            .ToList();

        Assert.Contains(nameof(RunIds), used);
        Assert.Contains(nameof(Donor), used);
        Assert.Contains(nameof(Recipient), used);
    }
}

internal static class HiddenUses
{
    public static Func<Guid> InLambda() => () => RunIds.StartOf(default);

    public static async Task<DateOnly> InAsyncMethod()
    {
        await Task.Yield();
        return Donor.HashedCycleStart("");
    }

    public static object InTypeArgument() => Enumerable.Empty<List<Recipient[]>>();
}
