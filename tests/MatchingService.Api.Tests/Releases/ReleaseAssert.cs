namespace MatchingService.Api.Tests.Releases;

internal static class ReleaseAssert
{
    /// <summary>Lists the breaks in full, where <c>Assert.Empty</c> would cut each one short.</summary>
    public static void Unbroken(IEnumerable<string> breaks)
    {
        var found = breaks.ToList();
        Assert.True(
            found.Count == 0,
            $"A promise of docs/architecture.md#releases is broken in {found.Count} places:\n{string.Join('\n', found.Take(40))}"
        );
    }
}
