using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MatchingService.Scoring.Onnx;

namespace MatchingService.Scoring.Trees;

/// <summary>
/// One thread's working space: it takes the masks of edge after edge, and scores them sixteen at a time.
/// </summary>
internal abstract class EdgeBatch(LeafLayout layout, Link link)
{
    protected const int Size = 16;

    private int added;

    /// <summary>
    /// False once an output lay outside [0, 1] by more than rounding. It was written as NaN.
    /// </summary>
    public bool AllProbabilities { get; private set; } = true;

    protected LeafLayout Layout => layout;

    protected int Words { get; } = layout.Words;

    protected float[] Sums { get; } = new float[Size];

    /// <summary>
    /// Between them the masks must cover every column. Outputs are written in order, the last of them by <see
    /// cref="Finish"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<uint> first, ReadOnlySpan<uint> second, ReadOnlySpan<uint> third, Span<double> outputs)
    {
        // Slicing checks each length once, so that the loops may go without bounds checks.
        FindLeaves(
            ref MemoryMarshal.GetReference(first[..Words]),
            ref MemoryMarshal.GetReference(second[..Words]),
            ref MemoryMarshal.GetReference(third[..Words]),
            added & (Size - 1)
        );
        added++;
        if ((added & (Size - 1)) == 0)
        {
            Write(outputs.Slice(added - Size, Size));
        }
    }

    public void Finish(Span<double> outputs) => Write(outputs[(added / Size * Size)..added]);

    /// <summary>
    /// ANDs three masks of <see cref="Words"/> words, and notes the leaves left for that place in the batch.
    /// </summary>
    protected abstract void FindLeaves(ref uint one, ref uint two, ref uint three, int place);

    /// <summary>Leaves the sum of each place's leaves in <see cref="Sums"/>.</summary>
    protected virtual void SumLeaves() { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(Span<double> outputs)
    {
        SumLeaves();
        Span<double> batch = stackalloc double[Size];
        for (var at = 0; at < outputs.Length; at += Vector<float>.Count)
        {
            var raw = link.Apply(new Vector<float>(Sums, at));
            var clamped = Vector.ClampNative(raw, Vector<float>.Zero, Vector<float>.One);
            var near = Vector.LessThanOrEqual(
                Vector.Abs(raw - clamped),
                new Vector<float>((float)ProbabilityOutput.Tolerance)
            );
            var unused = Vector.GreaterThanOrEqual(Vector<int>.Indices, new Vector<int>(outputs.Length - at));
            AllProbabilities &= Vector.AllWhereAllBitsSet(near | unused);
            var weights = Vector.ConditionalSelect(near, clamped, new Vector<float>(float.NaN));
            Vector.WidenLower(weights).CopyTo(batch[at..]);
            Vector.WidenUpper(weights).CopyTo(batch[(at + Vector<double>.Count)..]);
        }

        batch[..outputs.Length].CopyTo(outputs);
    }
}
