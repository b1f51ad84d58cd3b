using MatchingService.Core;

namespace MatchingService.Api.Http;

internal static class ChoiceCheck
{
    /// <summary>Reads a query parameter that names one of an enum's values. Null passes.</summary>
    public static T? Choice<T>(this FieldErrors errors, string field, string? text)
        where T : struct, Enum
    {
        var choice = text is null ? null : EnumText.Parse<T>(text);
        errors.Require(text is null || choice is not null, field, $"must be {EnumText.Expected<T>()}");
        return choice;
    }
}
