using System.Runtime.CompilerServices;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// An approximation of ∇²g_τ = ∂Y/∂θ, as a diagonal plus sparse rank-one terms ±u uᵀ. A term has an entry for each
/// recipient that one donor might choose, so the whole is about as large as the graph at most.
/// </summary>
internal sealed class Hessian(int recipients)
{
    private readonly double[] baseDiagonal = new double[recipients];
    private readonly List<RankOneTerm> terms = [];
    private int[] entryRecipient = new int[256];
    private double[] entryValue = new double[256];

    public int Entries { get; private set; }

    /// <summary>The diagonal of the whole.</summary>
    public double[] Diagonal { get; } = new double[recipients];

    public void Clear()
    {
        Array.Clear(baseDiagonal);
        Array.Clear(Diagonal);
        terms.Clear();
        Entries = 0;
    }

    /// <summary>
    /// Adds the covariance of a categorical draw that gives weights[i] to members[i], with a chance in proportion to
    /// masses[i]. It is scaled by the factor and the total mass. The weights are overwritten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCovariance(
        ReadOnlySpan<int> members,
        Span<double> weights,
        ReadOnlySpan<double> masses,
        double factor
    )
    {
        var total = 0.0;
        for (var place = 0; place < members.Length; place++)
        {
            var own = factor * masses[place] * weights[place] * weights[place];
            baseDiagonal[members[place]] += own;
            Diagonal[members[place]] += own;
            weights[place] *= masses[place];
            total += masses[place];
        }

        AddRankOne(members, weights, -factor / total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRankOne(ReadOnlySpan<int> members, ReadOnlySpan<double> values, double factor)
    {
        if (Entries + members.Length > entryValue.Length)
        {
            Array.Resize(ref entryRecipient, 2 * (Entries + members.Length));
            Array.Resize(ref entryValue, entryRecipient.Length);
        }

        members.CopyTo(entryRecipient.AsSpan(Entries));
        values[..members.Length].CopyTo(entryValue.AsSpan(Entries));
        Entries += members.Length;
        terms.Add(new RankOneTerm(Entries, factor));
        for (var place = 0; place < members.Length; place++)
        {
            Diagonal[members[place]] += factor * values[place] * values[place];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(double[] vector, double[] product)
    {
        for (var recipient = 0; recipient < product.Length; recipient++)
        {
            product[recipient] = baseDiagonal[recipient] * vector[recipient];
        }

        var start = 0;
        foreach (var (end, factor) in terms)
        {
            var members = entryRecipient.AsSpan(start, end - start);
            var values = entryValue.AsSpan(start, members.Length);
            var dot = 0.0;
            for (var place = 0; place < members.Length; place++)
            {
                dot += values[place] * vector[members[place]];
            }

            dot *= factor;
            for (var place = 0; place < members.Length; place++)
            {
                product[members[place]] += dot * values[place];
            }

            start = end;
        }
    }

    /// <param name="End">Where its entries end. They start where the term before it ends.</param>
    private readonly record struct RankOneTerm(int End, double Factor);
}
