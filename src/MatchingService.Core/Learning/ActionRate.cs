namespace MatchingService.Core.Learning;

/// <summary>A site's plain rate of action, which models read as <c>recipientActionRate</c>.</summary>
internal static class ActionRate
{
    public const int Days = 90;
    public const int FewestNotifications = 50;
}
