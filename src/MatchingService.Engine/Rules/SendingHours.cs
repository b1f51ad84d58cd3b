using MatchingService.Storage.Records;

namespace MatchingService.Engine.Rules;

/// <summary>The view <c>region_clocks</c> says whether a region is inside its sending hours.</summary>
internal static class SendingHours
{
    /// <summary>A notification ends with its day. Hours that run past midnight always leave some of the day.</summary>
    public static IEnumerable<string> WarningsOf(Region region) =>
        region.SendUntil <= region.RunAt && !(region.SendFrom > region.SendUntil)
            ?
            [
                $"Sending ends at {region.SendUntil:HH\\:mm}, and the day runs at {region.RunAt:HH\\:mm}, so no claim will "
                    + "give its invitations. Set runAt earlier, or sendUntil later.",
            ]
            : [];
}
