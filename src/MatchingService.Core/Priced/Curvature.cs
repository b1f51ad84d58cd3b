using System.Runtime.CompilerServices;

namespace MatchingService.Core.Priced;

/// <summary>
/// How expected weights answer to prices, ∂Y/∂θ, as a diagonal plus signed terms u uᵀ. A term has an entry for each
/// recipient that one donor is torn between, so the whole is never larger than the graph.
/// </summary>
internal sealed class Curvature(int recipients)
{
    private readonly double[] baseDiagonal = new double[recipients];
    private readonly List<(int End, double Factor)> terms = [];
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

    /// <summary>Adds the covariance of a draw that gives weights[i] to members[i], with masses that need not sum to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDraw(ReadOnlySpan<int> members, Span<double> weights, ReadOnlySpan<double> masses, double factor)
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

        AddTerm(members, weights, -factor / total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTerm(ReadOnlySpan<int> members, ReadOnlySpan<double> values, double factor)
    {
        if (Entries + members.Length > entryValue.Length)
        {
            Array.Resize(ref entryRecipient, 2 * (Entries + members.Length));
            Array.Resize(ref entryValue, entryRecipient.Length);
        }

        members.CopyTo(entryRecipient.AsSpan(Entries));
        values[..members.Length].CopyTo(entryValue.AsSpan(Entries));
        terms.Add((Entries += members.Length, factor));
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
            var along = 0.0;
            for (var place = 0; place < members.Length; place++)
            {
                along += values[place] * vector[members[place]];
            }

            along *= factor;
            for (var place = 0; place < members.Length; place++)
            {
                product[members[place]] += along * values[place];
            }

            start = end;
        }
    }
}
