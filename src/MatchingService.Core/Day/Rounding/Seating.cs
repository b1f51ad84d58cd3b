using MatchingService.Core.Policies;

namespace MatchingService.Core.Day.Rounding;

/// <summary>
/// Rounds the last divided donors, as Shmoys and Tardos do. Each bin's pieces, the heaviest first, are cut into seats that
/// hold one donor. Every seat then goes to one of those who share it. So for any weight, a bin gets as many heavier
/// donors as its parts add up to, rounded up or down. Its load moves by less than its heaviest piece.
/// </summary>
internal static class Seating
{
    /// <summary>Takes what is left of each bin's last seat, which may stay empty.</summary>
    private const int Spare = 0;

    public static void Settle<T>((T Donor, Piece[] Pieces)[] divided, Action<T, int> settle, ref Draws draws)
    {
        var seated = divided.Select(_ => new List<Piece>()).ToList();
        var seats = Spare + 1;
        var bins = divided
            .SelectMany((one, donor) => one.Pieces.Select(piece => (Donor: donor, Piece: piece)))
            .GroupBy(one => one.Piece.Bin);
        foreach (var bin in bins)
        {
            var room = 1.0;
            foreach (var (donor, piece) in bin.OrderByDescending(one => one.Piece.Weight))
            {
                seated[donor].Add(new(piece.Option, seats, Weight: 1, Math.Min(piece.Part, room)));
                room -= piece.Part;
                if (room < 0)
                {
                    seated[donor].Add(new(piece.Option, ++seats, Weight: 1, -room));
                    room = Math.Max(0, room + 1);
                }
            }

            seated.Add([new(0, seats++, Weight: 1, room), new(1, Spare, Weight: 1, 1 - room)]);
        }

        void SettleIfReal(int donor, int option)
        {
            if (donor < divided.Length)
            {
                settle(divided[donor].Donor, option);
            }
        }

        var forest = new RoundingForest<int>(seats, SettleIfReal);
        foreach (var (donor, pieces) in seated.Index())
        {
            forest.Add(donor, [.. pieces], ref draws);
        }

        // With equal weights no cycle is left, and in a tree whose sums are whole, every part is 0 or 1.
        foreach (var (donor, pieces) in forest.Divided)
        {
            SettleIfReal(donor, pieces.MaxBy(piece => piece.Part).Option);
        }
    }
}
