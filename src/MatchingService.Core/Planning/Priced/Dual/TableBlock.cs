using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// What <see cref="DonorBlock"/> gives, for <see cref="SoftmaxTable"/> alone and several times as fast. Its Hessian is a
/// matrix over the cells, so a product with it costs the same however many donors there are.
/// </summary>
internal sealed class TableBlock : IDonorBlock
{
    /// <summary>A recipient with no greater chance than this in a table is left out of its Hessian.</summary>
    private const double NegligibleChance = 1e-3;

    private readonly Horizon horizon;
    private readonly SoftmaxTable[] tables;
    private readonly PairMatrix hessian;

    // By column, for the table in hand. Two more columns count its notifications, today and later.
    private readonly (double Price, double Scale)[] prices;
    private readonly Vector512<double>[] rates;
    private readonly ColumnSums[] sums;
    private readonly (int Column, int Cell)[] likely;

    /// <summary>√(count / τ) × π w, by column and then row.</summary>
    private readonly Vector512<double>[] spreads;

    private (double Today, double Later) limitPrices;

    public TableBlock(Horizon horizon, SoftmaxTable[] tables)
    {
        this.horizon = horizon;
        this.tables = tables;
        hessian = new PairMatrix(horizon.Cells);
        Loads = new double[horizon.Cells];
        var columns = tables.Max(table => table.Recipients.Length) + 2;
        rates = new Vector512<double>[columns];
        prices = new (double, double)[columns];
        sums = new ColumnSums[columns];
        spreads = new Vector512<double>[tables.Max(table => (table.Recipients.Length + 2) * table.Rows)];
        likely = new (int, int)[columns];
    }

    public double Value { get; private set; }

    public double ExtraValue { get; private set; }

    public double[] Loads { get; }

    public IEnumerable<double[]> Diagonals => [hessian.Diagonal];

    public int HessianEntries => hessian.Entries;

    public void MultiplyByHessian(double[] vector, double[] product) => hessian.Multiply(vector, product);

    public void Evaluate(SoftmaxParameters softmax, bool valueOnly)
    {
        Value = 0;
        limitPrices = (horizon.LimitPrice(softmax, 0), horizon.LimitPrice(softmax, horizon.LaterDay));
        if (!valueOnly)
        {
            ExtraValue = 0;
            Array.Clear(Loads);
            hessian.Clear();
        }

        foreach (var table in tables)
        {
            AddChoices(table, softmax, valueOnly);
            if (!valueOnly)
            {
                AddCells(table);
            }
        }
    }

    /// <summary>
    /// e^x from −16 to 0, as (e^(x/64))^64, to one part in a billion. The library's is a call, which would cost a loop
    /// its registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Exp(Vector512<double> exponent)
    {
        var x = exponent * (1.0 / 64);
        var power = Vector512.MultiplyAddEstimate(x, Vector512.Create(1.0 / 40320), Vector512.Create(1.0 / 5040));
        power = Vector512.MultiplyAddEstimate(x, power, Vector512.Create(1.0 / 720));
        power = Vector512.MultiplyAddEstimate(x, power, Vector512.Create(1.0 / 120));
        power = Vector512.MultiplyAddEstimate(x, power, Vector512.Create(1.0 / 24));
        power = Vector512.MultiplyAddEstimate(x, power, Vector512.Create(1.0 / 6));
        power = Vector512.MultiplyAddEstimate(x, power, Vector512.Create(1.0 / 2));
        power = Vector512.MultiplyAddEstimate(x, power, Vector512<double>.One);
        power = Vector512.MultiplyAddEstimate(x, power, Vector512<double>.One);
        power *= power;
        power *= power;
        power *= power;
        power *= power;
        power *= power;
        return power * power;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Rate(Vector512<double> score)
    {
        var negligible = Vector512.Create(-ChoiceProbabilities.NegligibleGap);
        return Exp(Vector512.MaxNative(score, negligible)) & Vector512.GreaterThan(score, negligible);
    }

    /// <summary>Turns priced weights into a = exp(score), in place, and returns Σ a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> ToRates(
        Span<Vector512<double>> priced,
        Vector512<double> best,
        Vector512<double> inverseTemperature
    )
    {
        var total = Vector512<double>.Zero;
        foreach (ref var one in priced)
        {
            one = Rate((one - best) * inverseTemperature);
            total += one;
        }

        return total;
    }

    private void AddChoices(SoftmaxTable table, SoftmaxParameters softmax, bool valueOnly)
    {
        var columns = table.Recipients.Length;
        for (var column = 0; column < columns; column++)
        {
            sums[column] = default;
            prices[column] = (softmax.Prices[table.Cells[column]], softmax.Scales[table.Recipients[column]]);
        }

        (sums[columns], sums[columns + 1]) = (default, default);
        for (var row = 0; row < table.Rows; row++)
        {
            AddRow(table, row, softmax, valueOnly);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(SoftmaxTable table, int row, SoftmaxParameters softmax, bool valueOnly)
    {
        var (columns, todayColumns) = (table.Recipients.Length, table.TodayColumns);
        var weights = MemoryMarshal.Cast<double, Vector512<double>>(table.Weights).Slice(row * columns, columns);
        var rate = rates.AsSpan(0, weights.Length);
        var price = prices.AsSpan(0, weights.Length);
        var counts = Vector512.Create(table.Counts, row * SoftmaxTable.Lanes);
        var extras = MemoryMarshal
            .Cast<double, Vector512<double>>(table.ExtraValues)
            .Slice(row * table.ValueColumns, table.ValueColumns);
        var extraStep = table.ValueColumns > 1 ? 1 : 0;
        var counted = softmax.CountsValues ? Vector512<double>.AllBitsSet : Vector512<double>.Zero;
        var closed = Vector512.Create(double.NegativeInfinity);
        var (bestToday, bestLater) = (closed, closed);
        var scale = Vector512.Create(SoftmaxParameters.LeastScale);
        for (var column = 0; column < weights.Length; column++)
        {
            var weight = weights[column];
            var priced = (Vector512.Create(price[column].Price) + (extras[column * extraStep] & counted)) * weight;
            priced = Vector512.ConditionalSelect(Vector512.IsNegative(weight), closed, priced);
            rate[column] = priced;
            bestLater = Vector512.MaxNative(bestLater, priced);
            scale = Vector512.MaxNative(scale, Vector512.Abs(weight) * price[column].Scale);
            if (column == todayColumns - 1)
            {
                (bestToday, bestLater) = (bestLater, closed);
            }
        }

        // Every edge pays its day's μ. What waiting loses, today's edges gain.
        var temperature = scale / softmax.Sharpness;
        var paidToday = Vector512.Create(limitPrices.Today) - (temperature * horizon.WaitPenalty);
        var paidLater = Vector512.Create(limitPrices.Later);
        var none = Vector512.Create(table.NoneScores, row * SoftmaxTable.Lanes);
        var best = Vector512.MaxNative(bestToday - paidToday, bestLater - paidLater);

        // A turn with nobody open has no rates, and adds nothing.
        none = Vector512.AndNot(none, Vector512.Equals(best, closed));
        best = Vector512.MaxNative(best, none);
        var inverseTemperature = Vector512<double>.One / temperature;
        var today = ToRates(rate[..todayColumns], best + paidToday, inverseTemperature);
        var later = ToRates(rate[todayColumns..], best + paidLater, inverseTemperature);
        var total = today + later + Rate((none - best) * inverseTemperature);
        if (!valueOnly)
        {
            var sum = sums.AsSpan(0, columns + 2);
            var spread = spreads.AsSpan(row);
            var rows = table.Rows;
            var curvature = counts * inverseTemperature;
            var rootCurvature = Vector512.Sqrt(curvature);
            var inverseTotal = Vector512<double>.One / total;
            var extra = Vector512<double>.Zero;
            for (var column = 0; column < weights.Length; column++)
            {
                var chance = rate[column] * inverseTotal;
                var expected = sum[column].Add(chance, weights[column], counts, curvature);
                extra += extras[column * extraStep] * expected;
                spread[column * rows] = rootCurvature * expected;
            }

            var unit = Vector512.Create(horizon.Caps.NotificationWeight);
            spread[columns * rows] = rootCurvature * sum[columns].Add(today * inverseTotal, unit, counts, curvature);
            spread[(columns + 1) * rows] =
                rootCurvature * sum[columns + 1].Add(later * inverseTotal, unit, counts, curvature);
            ExtraValue += Vector512.Sum(extra * counts);
        }

        Value += Vector512.Sum(counts * (best + (temperature * Vector512.Log(total))));
    }

    /// <summary>The Hessian of a log-sum-exp is the covariance of its choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCells(SoftmaxTable table)
    {
        var (columns, rows) = (table.Cells.Length, table.Rows);
        var count = 0;
        for (var column = 0; column < columns + (horizon.Caps.AnyLimit ? 2 : 0); column++)
        {
            var cell = column < columns ? table.Cells[column] : DayCell(isToday: column == columns);
            Loads[cell] += Vector512.Sum(sums[column].Load);
            hessian.Diagonal[cell] += Vector512.Sum(sums[column].Slope);
            likely[count] = (column, cell);
            if (Vector512.GreaterThanAny(sums[column].GreatestChance, Vector512.Create(NegligibleChance)))
            {
                count++;

                // An edge and its day are chosen together.
                if (horizon.Caps.AnyLimit && column < columns)
                {
                    var together = horizon.Caps.NotificationWeight * Vector512.Sum(sums[column].LoadOverTemperature);
                    hessian.Add(cell, DayCell(isToday: column < table.TodayColumns), together);
                }
            }
        }

        for (var first = 0; first < count; first++)
        {
            var one = spreads.AsSpan(likely[first].Column * rows, rows);
            for (var second = 0; second < first; second++)
            {
                var other = spreads.AsSpan(likely[second].Column * rows, one.Length);
                var sum = Vector512<double>.Zero;
                for (var row = 0; row < one.Length; row++)
                {
                    sum += one[row] * other[row];
                }

                hessian.Add(likely[first].Cell, likely[second].Cell, -Vector512.Sum(sum));
            }
        }
    }

    private int DayCell(bool isToday) => horizon.CellOfDay(isToday ? 0 : horizon.LaterDay);

    /// <summary>Over a table's rows.</summary>
    private struct ColumnSums
    {
        public Vector512<double> Load;
        public Vector512<double> Slope;
        public Vector512<double> LoadOverTemperature;
        public Vector512<double> GreatestChance;

        /// <returns>The expected weight of one turn.</returns>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<double> Add(
            Vector512<double> chance,
            Vector512<double> weight,
            Vector512<double> counts,
            Vector512<double> curvature
        )
        {
            var expected = chance * weight;
            Load += counts * expected;
            LoadOverTemperature += curvature * expected;
            Slope += curvature * expected * (weight - expected);
            GreatestChance = Vector512.MaxNative(GreatestChance, chance);
            return expected;
        }
    }
}
