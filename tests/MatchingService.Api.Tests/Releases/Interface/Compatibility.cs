namespace MatchingService.Api.Tests.Releases.Interface;

/// <summary>Finds the changes that would break a program written against a release.</summary>
internal static class Compatibility
{
    public static List<string> Breaks(IEnumerable<InterfacePart> released, IEnumerable<InterfacePart> today)
    {
        var before = released.DistinctBy(part => part.Name).ToDictionary(part => part.Name);
        var after = today.DistinctBy(part => part.Name).ToDictionary(part => part.Name);

        // What a lost part held is lost with it, and is not listed again.
        var changed = before
            .Values.Where(part => part.Parent is null || after.ContainsKey(part.Parent))
            .Where(part => !part.Removable || after.ContainsKey(part.Name))
            .SelectMany(part =>
                Changes(part, after.GetValueOrDefault(part.Name)).Select(change => $"{part.Name} {change}")
            );

        // An older program never sends a new part, so what is required inside one cannot concern it.
        var demanded = after
            .Values.Where(part => part is { Direction: Direction.Input, Required: true })
            .Where(part => !before.ContainsKey(part.Name) && before.ContainsKey(part.Parent))
            .Select(part => $"{part.Name} is new and required");

        return [.. changed, .. demanded];
    }

    private static IEnumerable<string> Changes(InterfacePart before, InterfacePart after)
    {
        if (after is null)
        {
            yield return "is gone";
            yield break;
        }

        if (before.Type != after.Type)
        {
            yield return $"changed from '{before.Type}' to '{after.Type}'";
        }

        var isInput = before.Direction == Direction.Input;
        if (isInput && after.Required && !before.Required)
        {
            yield return "has become required";
        }

        if (isInput && before.Nullable && !after.Nullable)
        {
            yield return "no longer takes null";
        }

        if (!isInput && before.Required && !after.Required)
        {
            yield return "is no longer always present";
        }

        if (!isInput && after.Nullable && !before.Nullable)
        {
            yield return "may now be null";
        }
    }
}
