using System.Reflection;
using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>Enum values as users and the database see them: written in lower case, and read in any.</summary>
internal static class EnumText
{
    public static string ToText<T>(this T value)
        where T : struct, Enum => Spellings<T>.Own.GetValueOrDefault(value) ?? value.ToString().ToLowerInvariant();

    public static T? Parse<T>(string text)
        where T : struct, Enum =>
        text.All(char.IsAsciiLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var value)
            ? value
            : Spellings<T>
                .Own.Where(own => own.Value.Equals(text, StringComparison.OrdinalIgnoreCase))
                .Select(own => (T?)own.Key)
                .FirstOrDefault();

    public static string Expected<T>()
        where T : struct, Enum => $"one of {string.Join(", ", Enum.GetValues<T>().Select(ToText))}";

    /// <summary>The values that are not spelled as they are named, such as one with a hyphen.</summary>
    private static class Spellings<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Own = Enum.GetValues<T>()
            .Where(value => SpellingOf(value) is not null)
            .ToDictionary(value => value, value => SpellingOf(value)!);

        private static string? SpellingOf(T value) =>
            typeof(T).GetField(value.ToString())?.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name;
    }
}
