using MatchingService.Core.Supply;
using MatchingService.Engine.Supply;

namespace MatchingService.Engine.Reporting.Supply;

/// <summary>Why figures of an outlook are null, and what to send.</summary>
internal static class SupplyWarnings
{
    private static readonly string Needed =
        $"{FlowHistory.LeastDays} days of them within the last {FlowHistory.RecentDays}";

    public static IEnumerable<string> Of(List<GroupOutlook> outlooks)
    {
        (Func<GroupOutlook, bool> Lacks, string What, string Advice)[] causes =
        [
            (one => one.Issued is null, "issues", $"Load {Needed} with POST /flows/import."),
            (
                one => one.Collected is null,
                "collections",
                $"Load {Needed} with POST /flows/import, or log the donations."
            ),
            (
                one => one.Stock is null,
                "stock",
                "Report it with PUT /regions/{id}/stock, by the same groups as the flows or in units."
            ),
            (
                one => one.Stock?.IsStaleOn(one.Today) == true,
                "stock",
                $"The last report is more than {StockReport.HoldsForDays} days old."
            ),
        ];
        return causes
            .Where(cause => outlooks.Any(cause.Lacks))
            .Select(cause =>
                $"There is not enough data on the {cause.What} of "
                + $"{StockNames.List(outlooks.Where(cause.Lacks).Select(one => (one.Group, one.Product)))}. {cause.Advice}"
            );
    }
}
