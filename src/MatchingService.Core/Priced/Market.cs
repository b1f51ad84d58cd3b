namespace MatchingService.Core.Priced;

/// <summary>
/// All donors' answer to a tariff. The blocks depend on the problem alone and are summed in order, so every thread
/// count gives the same bits.
/// </summary>
internal sealed class Market
{
    private const int MostBlocks = 8;
    private const int EdgeDaysABlock = 30_000;

    private readonly Horizon horizon;
    private readonly DonorBlock[] blocks;
    private readonly double[][] products;

    public Market(Horizon horizon)
    {
        this.horizon = horizon;
        var (problem, graph) = (horizon.Problem, horizon.Problem.Graph);
        var donors = Enumerable
            .Range(0, graph.DonorCount)
            .Where(donor => problem.FirstDay[donor] < problem.Days && graph.Degree(donor) > 0)
            .ToArray();
        EdgeDays = donors.Sum(donor =>
            (long)graph.Degree(donor) * (((problem.Days - 1 - problem.FirstDay[donor]) / problem.DayStep) + 1)
        );
        var count = (int)Math.Clamp(EdgeDays / EdgeDaysABlock, 1, MostBlocks);
        blocks =
        [
            .. donors
                .Chunk((donors.Length / count) + 1)
                .Select(run => new DonorBlock(horizon, run, run.Max(graph.Degree))),
        ];
        products = [.. blocks.Select(_ => new double[horizon.Recipients])];
    }

    public long EdgeDays { get; }

    /// <summary>Y_v over the days ahead, under the tariff last evaluated.</summary>
    public double[] Weights { get; private set; } = [];

    /// <summary>∂Y_v/∂θ_v, under the tariff last evaluated.</summary>
    public double[] Diagonal { get; private set; } = [];

    /// <returns>The smoothed value g_τ(θ), a convex function whose gradient is <see cref="Weights"/>.</returns>
    public double Evaluate(Tariff tariff)
    {
        ForEachBlock(block => blocks[block].Evaluate(tariff, valueOnly: false), inParallel: true);
        Weights = Sum(blocks.Select(block => block.Weights));
        Diagonal = Sum(blocks.Select(block => block.Curvature.Diagonal));
        return blocks.Sum(block => block.Value);
    }

    /// <summary>g(θ), the most that any policy can make of Σ θ_v Y_v.</summary>
    public double BestValue(double[] prices)
    {
        var tariff = horizon.TariffFor(prices, Tariff.Exact);
        ForEachBlock(block => blocks[block].Evaluate(tariff, valueOnly: true), inParallel: true);
        return blocks.Sum(block => block.Value);
    }

    /// <summary>The change in <see cref="Weights"/> that a small change of prices brings.</summary>
    public double[] Response(double[] priceChange)
    {
        var entries = blocks.Sum(block => block.Curvature.Entries);
        ForEachBlock(
            block => blocks[block].Curvature.Multiply(priceChange, products[block]),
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
        var sum = new double[horizon.Recipients];
        foreach (var part in parts)
        {
            Vectors.AddScaled(sum, 1, part);
        }

        return sum;
    }
}
