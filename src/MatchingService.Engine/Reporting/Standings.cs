using MatchingService.Core.Fairness;
using MatchingService.Storage.Queries;

namespace MatchingService.Engine.Reporting;

/// <summary>
/// Whether a recipient is judged. <c>retired</c>: it retired or left the region before the report's last day ended.
/// <c>full</c>: 98% of its slots in those days are filled. <c>small</c>: it is owed less than ten of the
/// region's average notifications. The others are <c>assessed</c>.
/// </summary>
internal enum Standing
{
    Assessed,
    Small,
    Full,
    Retired,
}

/// <summary>The standings of one region's recipients over some days, for the report and the gauges alike.</summary>
/// <param name="balances">Those of all its recipients, whatever their standing.</param>
internal sealed class Standings(IReadOnlyCollection<Balance> balances)
{
    private readonly SmallRecipients small = SmallRecipients.Given(
        balances.Sum(balance => balance.Weight),
        balances.Sum(balance => balance.Notifications)
    );

    public Standing Of(Balance balance, bool retired) =>
        retired ? Standing.Retired
        : balance.Owed == 0 || small.Includes(balance.Owed) ? Standing.Small
        : Standing.Assessed;
}
