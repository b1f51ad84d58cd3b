namespace MatchingService.Core;

/// <summary>Enum values as users and the database see them: written in lower case, and read in any.</summary>
internal static class EnumText
{
    public static string ToText<T>(this T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    public static T? Parse<T>(string text)
        where T : struct, Enum =>
        text.All(char.IsAsciiLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var value) ? value : null;

    public static string Expected<T>()
        where T : struct, Enum => $"one of {string.Join(", ", Enum.GetValues<T>().Select(ToText))}";
}
