using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// What <see cref="DonorBlock"/> gives, for <see cref="SoftmaxTable"/> alone and several times as fast. Its Hessian is a
/// matrix over the recipients, so a product with it costs the same however many donors there are.
/// </summary>
internal sealed class TableBlock : IDonorBlock
{
    /// <summary>A recipient with no greater chance than this in a table is left out of its Hessian.</summary>
    private const double NegligibleChance = 1e-3;

    private readonly SoftmaxTable[] tables;
    private readonly PairMatrix hessian;

    // By column, for the table in hand.
    private readonly (double Price, double Scale)[] prices;
    private readonly Vector512<double>[] rates;
    private readonly ColumnSums[] sums;
    private readonly int[] likely;

    /// <summary>√(count / τ) × π w, by column and then row.</summary>
    private readonly Vector512<double>[] spreads;

    public TableBlock(int recipients, SoftmaxTable[] tables)
    {
        this.tables = tables;
        hessian = new PairMatrix(recipients);
        Loads = new double[recipients];
        var columns = tables.Max(table => table.Recipients.Length);
        rates = new Vector512<double>[columns];
        prices = new (double, double)[columns];
        sums = new ColumnSums[columns];
        spreads = new Vector512<double>[tables.Max(table => table.Recipients.Length * table.Rows)];
        likely = new int[columns];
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
                AddRecipients(table);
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

    private void AddChoices(SoftmaxTable table, SoftmaxParameters softmax, bool valueOnly)
    {
        var columns = table.Recipients.Length;
        for (var column = 0; column < columns; column++)
        {
            var recipient = table.Recipients[column];
            sums[column] = default;
            prices[column] = (softmax.Prices[recipient], softmax.Scales[recipient]);
        }

        for (var row = 0; row < table.Rows; row++)
        {
            AddRow(table, row, softmax, valueOnly);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(SoftmaxTable table, int row, SoftmaxParameters softmax, bool valueOnly)
    {
        var columns = table.Recipients.Length;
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
        var best = closed;
        var scale = Vector512.Create(SoftmaxParameters.LeastScale);
        for (var column = 0; column < weights.Length; column++)
        {
            var weight = weights[column];
            var priced = (Vector512.Create(price[column].Price) + (extras[column * extraStep] & counted)) * weight;
            priced = Vector512.ConditionalSelect(Vector512.IsNegative(weight), closed, priced);
            rate[column] = priced;
            best = Vector512.MaxNative(best, priced);
            scale = Vector512.MaxNative(scale, Vector512.Abs(weight) * price[column].Scale);
        }

        // A turn with nobody open has no rates, and adds nothing.
        var noneOpen = Vector512.Equals(best, closed);
        best = Vector512.AndNot(best, noneOpen);
        var temperature = scale / softmax.Sharpness;
        var inverseTemperature = Vector512<double>.One / temperature;
        var negligible = Vector512.Create(-ChoiceProbabilities.NegligibleGap);
        var total = Vector512<double>.One & noneOpen;
        for (var column = 0; column < weights.Length; column++)
        {
            var score = Vector512.MaxNative((rate[column] - best) * inverseTemperature, negligible);
            rate[column] = Exp(score) & Vector512.GreaterThan(score, negligible);
            total += rate[column];
        }

        if (!valueOnly)
        {
            var sum = sums.AsSpan(0, weights.Length);
            var spread = spreads.AsSpan(row);
            var rows = table.Rows;
            var curvature = counts * inverseTemperature;
            var rootCurvature = Vector512.Sqrt(curvature);
            var inverseTotal = Vector512<double>.One / total;
            var extra = Vector512<double>.Zero;
            for (var column = 0; column < weights.Length; column++)
            {
                var chance = rate[column] * inverseTotal;
                var expected = chance * weights[column];
                extra += extras[column * extraStep] * expected;
                sum[column].Load += counts * expected;
                sum[column].Slope += curvature * expected * (weights[column] - expected);
                sum[column].GreatestChance = Vector512.MaxNative(sum[column].GreatestChance, chance);
                spread[column * rows] = rootCurvature * expected;
            }

            ExtraValue += Vector512.Sum(extra * counts);
        }

        Value += Vector512.Sum(counts * (best + (temperature * Vector512.Log(total))));
    }

    /// <summary>The Hessian of a log-sum-exp is the covariance of its choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRecipients(SoftmaxTable table)
    {
        var (recipients, rows) = (table.Recipients, table.Rows);
        var count = 0;
        for (var column = 0; column < recipients.Length; column++)
        {
            Loads[recipients[column]] += Vector512.Sum(sums[column].Load);
            hessian.Diagonal[recipients[column]] += Vector512.Sum(sums[column].Slope);
            likely[count] = column;
            count += Vector512.GreaterThanAny(sums[column].GreatestChance, Vector512.Create(NegligibleChance)) ? 1 : 0;
        }

        for (var first = 0; first < count; first++)
        {
            var one = spreads.AsSpan(likely[first] * rows, rows);
            for (var second = 0; second < first; second++)
            {
                var other = spreads.AsSpan(likely[second] * rows, one.Length);
                var sum = Vector512<double>.Zero;
                for (var row = 0; row < one.Length; row++)
                {
                    sum += one[row] * other[row];
                }

                hessian.Add(recipients[likely[first]], recipients[likely[second]], -Vector512.Sum(sum));
            }
        }
    }

    /// <summary>Over a table's rows.</summary>
    private struct ColumnSums
    {
        public Vector512<double> Load;
        public Vector512<double> Slope;
        public Vector512<double> GreatestChance;
    }
}
