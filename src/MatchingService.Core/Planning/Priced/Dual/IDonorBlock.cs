namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>Some donors' share of g_τ, of its gradient and of its Hessian. One thread evaluates a block.</summary>
internal interface IDonorBlock
{
    /// <summary>Σ τ V over the donors.</summary>
    double Value { get; }

    /// <summary>Σ (a_u − 1) × weight over the donors.</summary>
    double ExtraValue { get; }

    /// <summary>The expected weight of each cell. A day's cell counts w̄ for each notification.</summary>
    double[] Loads { get; }

    /// <summary>Their sum is the Hessian's diagonal.</summary>
    IEnumerable<double[]> Diagonals { get; }

    int HessianEntries { get; }

    /// <param name="valueOnly">Leaves the loads and the Hessian as they were.</param>
    void Evaluate(SoftmaxParameters softmax, bool valueOnly);

    /// <param name="product">Is overwritten.</param>
    void MultiplyByHessian(double[] vector, double[] product);
}
