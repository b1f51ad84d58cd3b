using MatchingService.Simulation.Loop;
using static MatchingService.Simulation.Reports.ResultTable;

namespace MatchingService.Simulation.Reports;

/// <summary>What each policy of a closed loop sent, and what came of it, beside the rule that services use today.</summary>
internal static class LoopTotals
{
    public const string Meaning =
        "\"Of usual\" compares true expected bookings with those of telling each donor about their usual site. "
        + "\"Caused\" is the donations over those of sending nothing.";

    public static string[][] Cells(LoopRun run) =>
        [
            ["Policy", "Messages", "Bookings", "Of usual", "Donations", "Caused", "Opt-outs", "Units short", "Expired"],
            RowOf("usual", run.Usual, run),
            .. run.Results.Select(result => RowOf(result.Label, result, run)),
        ];

    /// <summary>Null where <c>usual</c> could expect nothing.</summary>
    public static double? Ratio(double expected, double ofUsual) => ofUsual > 0 ? expected / ofUsual : null;

    public static double? VsUsual(LoopResult result, LoopRun run) =>
        Ratio(result.Totals.ExpectedBookings, run.Usual.Totals.ExpectedBookings);

    private static string[] RowOf(string label, LoopResult result, LoopRun run) =>
        [
            label,
            Figure(result.Totals.Messages, "N0"),
            Figure(result.Totals.Bookings, "N0"),
            Figure(VsUsual(result, run), "0.00"),
            Figure(result.Totals.Donations, "N0"),
            Figure(result.Totals.Caused, "N0"),
            Figure(result.Totals.OptOuts, "N0"),
            Figure(result.Totals.UnitsShort, "N0"),
            Figure(result.Totals.UnitsExpired, "N0"),
        ];
}
