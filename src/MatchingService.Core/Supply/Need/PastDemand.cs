namespace MatchingService.Core.Supply.Need;

/// <summary>
/// What hospitals asked for. While a group is out, its issues show only what there was, so a forecast of them would
/// learn to live with the shortage. Those days are found by working the stock back from today.
/// </summary>
internal static class PastDemand
{
    private const int WorkedBackDays = 91;
    private const int UsualDays = 182;
    private const int FewestUsualDays = 14;

    /// <summary>Where a group has always been out, its demand is taken to be so many times its issues.</summary>
    private const double UnseenDemand = 1.25;

    /// <param name="units">On hand this morning.</param>
    /// <param name="issued">Up to yesterday, with NaN for a missing day. So are the other two.</param>
    public static double[] Of(double units, double[] issued, double[] collected, double[] expired)
    {
        List<int> recent =
        [
            .. Enumerable.Range(1, Math.Min(UsualDays, issued.Length)).Where(back => !double.IsNaN(issued[^back])),
        ];
        var daily = recent.Average(back => issued[^back]);
        List<int> ranOut =
        [
            .. PastStock
                .Of(units, issued, collected, expired, daily)
                .Zip(Enumerable.Range(1, WorkedBackDays), (stock, back) => (stock, back))
                .Where(day => day.stock - issued[^day.back] < Math.Max(0.5, daily / 10))
                .Select(day => day.back),
        ];

        // Between shortages the days that did not run out are the quiet ones, so only those before the first are usual.
        var earlier = recent.FindAll(back => back > ranOut.LastOrDefault());
        var usual = earlier.Count >= FewestUsualDays ? earlier.Average(back => issued[^back]) : UnseenDemand * daily;
        double[] demand = [.. issued];
        ranOut.ForEach(back => demand[^back] = Math.Max(demand[^back], usual));
        return demand;
    }
}
