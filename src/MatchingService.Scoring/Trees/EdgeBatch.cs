using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingService.Scoring.Trees;

/// <summary>One thread's working space: it takes the masks of edge after edge, and scores them sixteen at a time.</summary>
internal abstract class EdgeBatch(Link link)
{
    protected const int Size = 16;

    private int waiting;

    protected float[] Sums { get; } = new float[Size];

    /// <summary>Between them the masks must cover every column. Outputs are written in order, the last of them by <see cref="Finish"/>.</summary>
    /// <param name="edge">0 for the first call, then counting up.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<uint> first, ReadOnlySpan<uint> second, ReadOnlySpan<uint> third, int edge, Span<double> outputs)
    {
        FindLeaves(first, second, third, waiting);
        if (++waiting == Size)
        {
            Finish(outputs[..(edge + 1)]);
        }
    }

    /// <summary>Writes the edges that still wait to the end of the outputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(Span<double> outputs)
    {
        SumLeaves();
        var sums = Sums;
        for (var at = 0; at < Size; at += Vector<float>.Count)
        {
            link.Apply(new Vector<float>(sums, at)).CopyTo(sums, at);
        }

        outputs = outputs[^waiting..];
        for (var at = 0; at < outputs.Length; at++)
        {
            outputs[at] = sums[at];
        }

        waiting = 0;
    }

    protected abstract void FindLeaves(ReadOnlySpan<uint> first, ReadOnlySpan<uint> second, ReadOnlySpan<uint> third, int place);

    /// <summary>Leaves the sum of each place's leaves in <see cref="Sums"/>.</summary>
    protected virtual void SumLeaves()
    {
    }
}
