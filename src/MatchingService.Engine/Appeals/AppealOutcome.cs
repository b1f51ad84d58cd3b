using MatchingService.Engine.Delivery;

namespace MatchingService.Engine.Appeals;

/// <summary>What a request for an appeal came to.</summary>
internal abstract record AppealOutcome;

/// <param name="Preview">In a dry run, the notifications that it would add.</param>
internal sealed record AppealAnswer(AppealState State, bool IsNew, IReadOnlyList<NotificationView>? Preview = null)
    : AppealOutcome;

/// <summary>Nothing was stored.</summary>
/// <param name="Field">The field at fault, or null where the request conflicts with the stored appeal.</param>
/// <param name="Cause">With a field, the rest of a sentence that starts with its name.</param>
internal sealed record AppealRefusal(string? Field, string Cause) : AppealOutcome
{
    public static AppealRefusal Conflict(string cause) => new(Field: null, cause);
}
