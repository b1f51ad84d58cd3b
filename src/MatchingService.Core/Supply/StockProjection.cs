using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Core.Supply.Forecasts;

namespace MatchingService.Core.Supply;

/// <summary>
/// Plays a stock forward. The oldest units go first, a unit expires at the end of its shelf life, and what cannot be
/// issued is not owed later.
/// </summary>
/// <param name="Units">On hand at the start of <paramref name="From"/>.</param>
/// <param name="Expired">The usual losses. Units that outlast their shelf life go even beyond these.</param>
internal sealed record StockProjection(
    Product Product,
    double Units,
    DateOnly From,
    FlowForecast Issued,
    FlowForecast Collected,
    FlowForecast? Expired
)
{
    private const int Paths = 400;
    private const int LongestDays = StockReport.HoldsForDays + FlowHistory.AheadDays;

    // The same draws every time, in mirrored pairs, so that an answer changes only with its inputs.
    private static readonly Lazy<double[][]> Normals = new(() => [.. Enumerable.Range(0, Paths).Select(NormalsOf)]);

    public static int ShelfLifeDays(Product product) =>
        product switch
        {
            Product.Platelets => 5,
            Product.Plasma => 365,
            _ => 42,
        };

    /// <summary>The units at the start of each of some days, where every flow is as expected.</summary>
    /// <param name="extra">Collections beyond the forecast, by day from <paramref name="first"/>.</param>
    public double[] Expected(DateOnly first, int days, IReadOnlyList<double>? extra = null)
    {
        var skipped = first.DayNumber - From.DayNumber;
        var (taken, collected) = ExpectedFlows(skipped + days);
        for (var day = 0; day < Math.Min(days, extra?.Count ?? 0); day++)
        {
            collected[skipped + day] += extra![day];
        }

        return Play(taken, collected, AgeOfStock())[skipped..];
    }

    /// <summary>The same, each with its range.</summary>
    public Estimate[] Estimates(DateOnly first, int days)
    {
        var skipped = first.DayNumber - From.DayNumber;
        var (taken, collected) = ExpectedFlows(skipped + days);
        var (issueErrors, collectionErrors) = (ErrorsOf(Issued, taken.Length), ErrorsOf(Collected, taken.Length));
        var age = AgeOfStock();
        var paths = Array.ConvertAll(Normals.Value, normals =>
            Play(
                Vary(taken, issueErrors, normals),
                Vary(collected, collectionErrors, normals.AsSpan(LongestDays + 1)),
                age
            )
        );
        return
        [
            .. Expected(first, days)
                .Select(
                    (expected, day) =>
                    {
                        var units = Array.ConvertAll(paths, path => path[skipped + day]);
                        Array.Sort(units);
                        return new Estimate(
                            expected,
                            Math.Min(expected, units[Paths / 10]),
                            Math.Max(expected, units[^(1 + (Paths / 10))])
                        );
                    }
                ),
        ];
    }

    private static double[] NormalsOf(int path)
    {
        var draws = new Draws(0, (ulong)(path / 2), 0);
        var normals = new double[2 * (LongestDays + 1)];
        for (var at = 0; at < normals.Length; at++)
        {
            var normal = Math.Sqrt(-2 * Math.Log(1 - draws.Next())) * double.CosPi(2 * draws.Next());
            normals[at] = path % 2 == 0 ? normal : -normal;
        }

        return normals;
    }

    // A day may come out under 0. Cutting it off there would raise the sum of a rare group's days.
    private static double[] Vary(double[] expected, (double Shared, double Own)[] errors, ReadOnlySpan<double> normals)
    {
        var days = new double[expected.Length];
        for (var day = 0; day < days.Length; day++)
        {
            days[day] = expected[day] + (errors[day].Shared * normals[0]) + (errors[day].Own * normals[day + 1]);
        }

        return days;
    }

    private (double Shared, double Own)[] ErrorsOf(FlowForecast flow, int days) =>
        [.. Enumerable.Range(0, days).Select(day => flow.PartsOf(flow.On(From.AddDays(day))))];

    private (double[] Taken, double[] Collected) ExpectedFlows(int days)
    {
        var dates = Enumerable.Range(0, days).Select(From.AddDays).ToArray();
        return (
            Array.ConvertAll(dates, date => Issued.On(date).Expected + (Expired?.On(date).Expected ?? 0)),
            Array.ConvertAll(dates, date => Collected.On(date).Expected)
        );
    }

    /// <summary>The stock is taken to be the latest days' collections, spread evenly over this many days.</summary>
    private double AgeOfStock()
    {
        var daily = Collected.Total(From, 7).Expected / 7;
        return Math.Clamp(daily > 0 ? Units / daily : double.MaxValue, 1, ShelfLifeDays(Product));
    }

    // With the oldest going first, the stock is all that has come in less all that has gone.
    private double[] Play(double[] taken, double[] collected, double ageOfStock)
    {
        var life = ShelfLifeDays(Product);
        var units = new double[taken.Length];
        var (cameIn, gone, outlived) = (Units, 0.0, 0.0);
        for (var day = 0; day < units.Length; day++)
        {
            units[day] = Math.Max(0, cameIn - gone);
            cameIn += collected[day];
            outlived =
                day < life
                    ? Units * Math.Max(0, 1 - ((life - 1 - day) / ageOfStock))
                    : outlived + collected[day - life];
            gone = Math.Min(cameIn, Math.Max(gone + taken[day], outlived));
        }

        return units;
    }
}
