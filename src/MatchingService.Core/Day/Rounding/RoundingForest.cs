using System.Runtime.CompilerServices;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day.Rounding;

/// <summary>A part of a donor that lies in a bin, and adds part × weight to its load.</summary>
/// <param name="Option">The caller's name for it.</param>
internal readonly record struct Piece(int Option, int Bin, double Weight, double Part);

/// <summary>
/// Takes divided donors one by one, and makes them whole until no more are left than there are bins. No bin's load
/// changes, and no part's mean.
/// </summary>
/// <param name="settle">Told of each donor who becomes whole, with their option.</param>
internal sealed class RoundingForest<T>(int bins, Action<T, int> settle)
{
    private readonly RoundingGraph graph = new(bins);
    private readonly (T Donor, int Pieces, int OptionXor, int BinXor)[] held = new (T, int, int, int)[bins + 1];
    private readonly Stack<int> free = new(Enumerable.Range(0, bins + 1));

    /// <summary>The pieces of those who are still divided, by donor.</summary>
    public IEnumerable<(T Donor, Piece[] Pieces)> Divided =>
        graph.Edges.GroupBy(
            edge => edge.Donor,
            edge => edge.Piece,
            (place, pieces) => (held[place].Donor, pieces.ToArray())
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(T donor, ReadOnlySpan<Piece> pieces, ref Draws draws)
    {
        var place = free.Pop();
        held[place] = (donor, 1, pieces[0].Option, pieces[0].Bin);
        graph.Begin(place, pieces[0]);
        foreach (ref readonly var piece in pieces[1..])
        {
            Count(place, piece.Option, piece.Bin, +1);
            if (graph.Add(place, piece, ref draws) is (var loser and >= 0, var option, var bin))
            {
                Count(loser, option, bin, -1);
                if (loser != place)
                {
                    SettleIfWhole(loser);
                }
            }
        }

        SettleIfWhole(place);
    }

    // When one piece is left, the two XORs name it.
    private void Count(int place, int option, int bin, int change)
    {
        ref var one = ref held[place];
        one.Pieces += change;
        one.OptionXor ^= option;
        one.BinXor ^= bin;
    }

    private void SettleIfWhole(int place)
    {
        if (held[place] is (var donor, 1, var option, var bin))
        {
            graph.RemoveOnlyEdge(place, bin);
            free.Push(place);
            settle(donor, option);
        }
    }
}
