using System.Runtime.CompilerServices;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day.Rounding;

/// <summary>
/// Bins and donors, joined by pieces. Each node points along at most one edge, so each connected part is a tree or has
/// one cycle. An edge that does not fit opens a direction in which every node's sum stays level. A step along it, forwards
/// or back with a mean of 0, empties one edge.
/// </summary>
internal sealed class RoundingGraph(int bins)
{
    private const int None = -1;

    /// <summary>Relative differences below this are taken for floating-point error.</summary>
    private const double Dust = 1e-11;

    /// <summary>The bins, and then the places of the donors.</summary>
    private readonly Link[] links = [.. Enumerable.Repeat(new Link { Node = None }, (2 * bins) + 1)];

    /// <summary>The nodes whose edges a step changes: those on the way from the new edge's donor, and then from its bin.</summary>
    private readonly int[] path = new int[(2 * bins) + 1];

    /// <summary>The surplus that each passes on when the new edge grows by 1, and then its own edge's change.</summary>
    private readonly double[] changes = new double[(2 * bins) + 1];

    /// <summary>A node's position in the path. It is stale unless the path agrees.</summary>
    private readonly int[] positions = new int[(2 * bins) + 1];
    private int length;

    public IEnumerable<(int Donor, Piece Piece)> Edges =>
        from node in Enumerable.Range(0, links.Length)
        let link = links[node]
        where link.Node != None
        select (
            Math.Max(node, link.Node) - bins,
            new Piece(link.Option, Math.Min(node, link.Node), node < bins ? -1 / link.Gain : -link.Gain, link.Part)
        );

    /// <summary>Adds a donor's first edge, which always fits.</summary>
    public void Begin(int donor, in Piece piece) => links[bins + donor] = Link.To(piece);

    /// <returns>The edge that was emptied, which may be the new one. Its donor is -1 if the new one fitted.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Donor, int Option, int Bin) Add(int donor, in Piece piece, ref Draws draws)
    {
        length = 0;
        var (donorStop, donorLeft) = Climb(bins + donor, surplus: 1);
        var middle = length;
        var (binStop, binLeft) = Climb(piece.Bin, piece.Weight);
        var added = Link.To(piece);
        if (binStop == None)
        {
            return Replace(length - 1, middle, added);
        }

        // Where the two ways meet, their surpluses go on together, or cancel.
        var meeting = Math.Min(binStop, middle);
        var together = binStop < middle ? 1 + (binLeft / changes[binStop]) : 1;
        together = Math.Abs(together) < Dust ? 0 : together;
        if (donorStop == None && together != 0)
        {
            return Replace(middle - 1, middle, added);
        }

        var (cycle, circling) = donorStop == None ? (middle, 0) : (donorStop, together * Laps(donorStop, donorLeft));
        for (var at = Math.Min(meeting, cycle); at < middle; at++)
        {
            changes[at] *= (at < meeting ? 1 : together) + (at < cycle ? 0 : circling);
        }

        if (binStop >= middle)
        {
            var factor = 1 + Laps(binStop, binLeft);
            for (var at = binStop; at < length; at++)
            {
                changes[at] *= factor;
            }
        }

        var emptied = Step(ref added.Part, draws.Next());
        return emptied == None ? (donor, piece.Option, piece.Bin) : Replace(emptied, middle, added);
    }

    public void RemoveOnlyEdge(int donor, int bin) =>
        links[links[bins + donor].Node == None ? bin : bins + donor].Node = None;

    /// <summary>Passes a surplus from node to node, each changing its edge so as to stay level.</summary>
    /// <returns>Where it came upon the path, and with how much. The position is -1 if it ended at a tree's root.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Position, double Surplus) Climb(int node, double surplus)
    {
        for (; node != None; node = links[node].Node)
        {
            if (positions[node] < length && path[positions[node]] == node)
            {
                return (positions[node], surplus);
            }

            (positions[node], path[length], changes[length]) = (length, node, surplus);
            length++;
            surplus *= links[node].Gain;
        }

        return (None, surplus);
    }

    /// <summary>G + G² + …, for a cycle that multiplies a surplus by G. Near G = 1, going round is all of the step.</summary>
    private double Laps(int start, double surplusAfterOne)
    {
        var gain = surplusAfterOne / changes[start];
        return gain / (Math.Abs(1 - gain) < Dust ? Dust : 1 - gain);
    }

    /// <returns>The position of the edge that is emptied, or -1 for the new one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Step(ref double addedPart, double draw)
    {
        var (forwards, back) = (double.MaxValue, addedPart);
        var (emptiedForwards, emptiedBack) = (None, None);
        for (var at = 0; at < length; at++)
        {
            ref var link = ref links[path[at]];
            var change = changes[at] *= path[at] < bins ? link.Gain : -1;
            if (link.Part < -change * forwards)
            {
                (forwards, emptiedForwards) = (link.Part / -change, at);
            }

            if (link.Part < change * back)
            {
                (back, emptiedBack) = (link.Part / change, at);
            }
        }

        var (step, emptied) = draw * (forwards + back) < back ? (forwards, emptiedForwards) : (-back, emptiedBack);
        addedPart += step;
        for (var at = 0; at < length; at++)
        {
            ref var part = ref links[path[at]].Part;
            part = double.MaxNative(0, part + (step * changes[at]));
        }

        return emptied;
    }

    /// <summary>Takes out a node's edge, if it has one, and turns the way to it round so that the new edge fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Donor, int Option, int Bin) Replace(int position, int middle, Link added)
    {
        var (node, old) = (path[position], links[path[position]]);
        var start = position < middle ? 0 : middle;
        for (var at = position; at > start; at--)
        {
            links[path[at]] = links[path[at - 1]].Turned(path[at - 1]);
        }

        links[path[start]] = start == 0 ? added : added.Turned(path[0]);
        return old.Node == None
            ? (None, None, None)
            : (Math.Max(node, old.Node) - bins, old.Option, Math.Min(node, old.Node));
    }

    /// <summary>An edge, as the node that points along it holds it.</summary>
    private struct Link
    {
        public int Node;
        public int Option;

        /// <summary>The surplus that the other node gets for each unit that this one sheds.</summary>
        public double Gain;
        public double Part;

        public static Link To(in Piece piece) =>
            new()
            {
                Node = piece.Bin,
                Option = piece.Option,
                Gain = -piece.Weight,
                Part = piece.Part,
            };

        public readonly Link Turned(int node) => this with { Node = node, Gain = 1 / Gain };
    }
}
