namespace MatchingService.Core.Priced;

/// <summary>
/// g(θ) and its smoothing g_τ(θ): the donors' part of the dual, which is a sum over donors. The blocks depend on the
/// problem alone and are summed in order, so every thread count gives the same bits.
/// </summary>
internal sealed class DonorTerm
{
    private const int MostBlocks = 8;
    private const int EdgeDaysPerBlock = 30_000;

    private readonly DonorBlock[] blocks;
    private readonly double[][] products;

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
        blocks =
        [
            .. donors
                .Chunk((donors.Length / count) + 1)
                .Select(chunk => new DonorBlock(horizon, chunk, chunk.Max(graph.Degree))),
        ];
        products = [.. blocks.Select(_ => new double[horizon.Recipients])];
    }

    public Horizon Horizon { get; }

    public long EdgeDays { get; }

    /// <summary>Y = ∇g_τ, the expected weights of the days ahead, at the last evaluation.</summary>
    public double[] Weights { get; private set; } = [];

    /// <summary>∂Y_v/∂θ_v, at the last evaluation.</summary>
    public double[] HessianDiagonal { get; private set; } = [];

    /// <returns>The smoothed value g_τ(θ), a convex function whose gradient is <see cref="Weights"/>.</returns>
    public double Evaluate(SoftmaxParameters softmax)
    {
        ForEachBlock(block => blocks[block].Evaluate(softmax, valueOnly: false), inParallel: true);
        Weights = Sum(blocks.Select(block => block.Weights));
        HessianDiagonal = Sum(blocks.Select(block => block.Hessian.Diagonal));
        return blocks.Sum(block => block.Value);
    }

    /// <summary>g(θ), the most that any policy can make of Σ θ_v Y_v.</summary>
    public double ExactValue(double[] prices)
    {
        var softmax = Horizon.SoftmaxFor(prices, SoftmaxParameters.ExactSharpness);
        ForEachBlock(block => blocks[block].Evaluate(softmax, valueOnly: true), inParallel: true);
        return blocks.Sum(block => block.Value);
    }

    /// <summary>∇²g_τ times a change of prices: about the change in <see cref="Weights"/>.</summary>
    public double[] HessianTimes(double[] priceChange)
    {
        var entries = blocks.Sum(block => block.Hessian.Entries);
        ForEachBlock(
            block => blocks[block].Hessian.Multiply(priceChange, products[block]),
            inParallel: entries > 100_000
        );
        return Sum(products);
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
        var sum = new double[Horizon.Recipients];
        foreach (var part in parts)
        {
            Vectors.AddScaled(sum, 1, part);
        }

        return sum;
    }
}
