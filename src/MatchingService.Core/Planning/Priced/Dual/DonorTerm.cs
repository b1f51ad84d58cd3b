namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// g(θ) and its smoothing g_τ(θ): the donors' part of the dual, which is a sum over donors. The blocks depend on the
/// problem alone and are summed in order, so every thread count gives the same bits.
/// </summary>
internal sealed class DonorTerm
{
    private const int MostBlocks = 8;
    private const int EdgeDaysPerBlock = 30_000;

    // In about a nanosecond: for an entry of a table or a Hessian, and for an edge-day that is solved donor by donor.
    private const int WorkForEachEntry = 4;
    private const int WorkForEachEdgeDay = 15;

    private readonly IDonorBlock[] blocks;
    private readonly double[][] products;
    private readonly long workToEvaluate;

    public DonorTerm(Horizon horizon)
    {
        Horizon = horizon;
        var problem = horizon.Problem;
        var graph = problem.Graph;
        var donors = Enumerable
            .Range(0, graph.DonorCount)
            .Where(donor => problem.FirstDay[donor] < problem.Days && graph.Degree(donor) > 0)
            .ToArray();
        EdgeDays = problem.CountEdgeDays();
        var count = (int)Math.Clamp(EdgeDays / EdgeDaysPerBlock, 1, MostBlocks);

        // Building the tables costs a few evaluations, which only a large problem repays.
        var others = new List<int>();
        var hasTables = horizon.IsLarge && !graph.WeightsVaryByDay;
        var tables = hasTables ? SoftmaxTable.Of(horizon, donors, others) : [];
        var chunkSize = (donors.Length / count) + 1;
        donors = hasTables ? [.. others] : donors;
        workToEvaluate =
            (WorkForEachEntry * tables.Sum(table => (long)table.Weights.Length))
            + (WorkForEachEdgeDay * donors.Sum(problem.CountEdgeDays));
        blocks =
        [
            .. donors.Chunk(chunkSize).Select(chunk => new DonorBlock(horizon, chunk, chunk.Max(graph.Degree))),
            .. EvenParts(tables, count).Select(part => new TableBlock(horizon, part)),
        ];
        products = [.. blocks.Select(_ => new double[horizon.Cells])];
    }

    public Horizon Horizon { get; }

    public long EdgeDays { get; }

    /// <summary>The work so far, in about a nanosecond of one core.</summary>
    public long Work { get; private set; }

    /// <summary>∇g_τ: each cell's expected weight, at the last evaluation.</summary>
    public double[] Loads { get; private set; } = [];

    /// <summary>Σ (a_u − 1) × weight, at the last evaluation.</summary>
    public double ExtraValue { get; private set; }

    /// <summary>The diagonal of ∇²g_τ, at the last evaluation.</summary>
    public double[] HessianDiagonal { get; private set; } = [];

    /// <returns>The smoothed value g_τ(θ), a convex function whose gradient is <see cref="Loads"/>.</returns>
    public double Evaluate(SoftmaxParameters softmax)
    {
        Work += workToEvaluate;
        ForEachBlock(block => blocks[block].Evaluate(softmax, valueOnly: false), inParallel: true);
        Loads = Sum(blocks.Select(block => block.Loads));
        ExtraValue = blocks.Sum(block => block.ExtraValue);
        HessianDiagonal = Sum(blocks.SelectMany(block => block.Diagonals));
        return blocks.Sum(block => block.Value);
    }

    /// <summary>g_τ(θ) alone. The last evaluation stays as it was.</summary>
    public double Value(SoftmaxParameters softmax)
    {
        Work += workToEvaluate;
        ForEachBlock(block => blocks[block].Evaluate(softmax, valueOnly: true), inParallel: true);
        return blocks.Sum(block => block.Value);
    }

    /// <summary>∇²g_τ times a change of prices: about the change in <see cref="Loads"/>.</summary>
    public double[] HessianTimes(double[] priceChange)
    {
        var entries = blocks.Sum(block => block.HessianEntries);
        Work += WorkForEachEntry * ((long)entries + (blocks.Length * Horizon.Cells));
        ForEachBlock(
            block => blocks[block].MultiplyByHessian(priceChange, products[block]),
            inParallel: entries > 100_000
        );
        return Sum(products);
    }

    private static IEnumerable<SoftmaxTable[]> EvenParts(SoftmaxTable[] tables, int count)
    {
        var all = tables.Sum(table => (long)table.Weights.Length);
        var soFar = 0L;
        return tables.GroupBy(
            table => ((soFar += table.Weights.Length) - 1) * count / all,
            (_, part) => part.ToArray()
        );
    }

    private void ForEachBlock(Action<int> work, bool inParallel)
    {
        if (inParallel && blocks.Length > 1)
        {
            Parallel.For(0, blocks.Length, work);
            return;
        }

        for (var block = 0; block < blocks.Length; block++)
        {
            work(block);
        }
    }

    private double[] Sum(IEnumerable<double[]> parts)
    {
        var sum = new double[Horizon.Cells];
        foreach (var part in parts)
        {
            Vectors.AddScaled(sum, 1, part);
        }

        return sum;
    }
}
