using MatchingService.Core.Policies;

namespace MatchingService.Core.Supply.Need;

/// <summary>
/// The order in which donors are asked for stock. Within a district the most useful come first. Districts take turns, and
/// those that are behind in the period go first. So wherever the asking stops, each has given its share.
/// </summary>
internal sealed class PoolOrder
{
    /// <summary>The share of places that are drawn among those who have been passed over, so that nobody is forgotten.</summary>
    private const double DrawnShare = 1.0 / 30;

    /// <summary>Keeps these draws apart from those that choose a recipient.</summary>
    private const ulong Salt = 0x6E656564;

    private readonly ulong seed;
    private readonly int dayNumber;
    private readonly District[] districts;

    public PoolOrder(DonorPool pool, ulong seed, int dayNumber)
    {
        (this.seed, this.dayNumber) = (seed ^ Salt, dayNumber);
        districts =
        [
            .. pool
                .Entries.Where(entry => !Purposes.IsDrive(entry.Purpose))
                .GroupBy(entry => entry.Purpose)
                .Select(product => new Districts(
                    [.. product.OrderBy(entry => entry.Donor.Key)],
                    pool.Fairness,
                    pool.Purposes.Recipients
                ))
                .SelectMany(
                    all => all.Entries.GroupBy(entry => entry.District),
                    (all, own) => (own, Share: all.Shares[own.Key])
                )
                .OrderBy(district => district.own.Key)
                .AsParallel()
                .AsOrdered()
                .Select(district => Arrange([.. district.own], district.Share, pool.Fairness.Leads[district.own.Key])),
        ];
        ByDistrict = [.. districts.SelectMany(district => district.Entries)];
    }

    /// <summary>District by district, so that every nth is an even sample.</summary>
    public IReadOnlyList<PoolEntry> ByDistrict { get; }

    /// <summary>Uniform in [0, 1), for the donor and the day. It parts equals.</summary>
    public double LuckOf(PoolEntry entry) => new Draws(seed, entry.Donor.Key, dayNumber).Next();

    /// <summary>Offers every donor in order, and yields those who are taken. One who is not uses up no district's turn.</summary>
    /// <param name="takes">Its answer may change as others are taken.</param>
    /// <param name="earlier">Those who were taken before, and count toward their districts.</param>
    public IEnumerable<PoolEntry> Offer(Func<PoolEntry, bool> takes, IEnumerable<PoolEntry>? earlier = null)
    {
        var given = (earlier ?? [])
            .Where(entry => !Purposes.IsDrive(entry.Purpose))
            .AggregateBy(entry => entry.District, 0.0, (sum, entry) => sum + entry.DistrictWeight)
            .ToDictionary();
        var turns = new PriorityQueue<(District District, int Next, double Given), (double Place, int Recipient)>();
        void Wait(District district, int next, double before)
        {
            if (next < district.Entries.Length)
            {
                var entry = district.Entries[next];
                var place = (before + (district.Point * entry.DistrictWeight)) / district.Share;
                turns.Enqueue((district, next, before), (place, entry.District));
            }
        }

        foreach (var district in districts)
        {
            Wait(district, 0, district.Lead + given.GetValueOrDefault(district.Entries[0].District));
        }

        while (turns.TryDequeue(out var turn, out _))
        {
            var (district, next, before) = turn;
            var entry = district.Entries[next];
            var isTaken = takes(entry);
            if (isTaken)
            {
                yield return entry;
            }

            Wait(district, next + 1, before + (isTaken ? entry.DistrictWeight : 0));
        }
    }

    private District Arrange(PoolEntry[] entries, double share, double? lead)
    {
        var byUse = new Queue<PoolEntry>(entries.OrderByDescending(entry => entry.Score).ThenBy(LuckOf));
        var byDraw = new Queue<PoolEntry>(
            entries
                .Where(entry => entry.Donor.Usefulness.Tickets > 0)
                .OrderBy(entry => LuckOf(entry) / entry.Donor.Usefulness.Tickets)
        );
        var draws = new Draws(seed, (ulong)entries[0].District, dayNumber);
        var placed = new HashSet<int>(entries.Length);
        for (var at = 0; at < entries.Length; at++)
        {
            var isDrawn = draws.Next() < DrawnShare;
            do
            {
                entries[at] = (isDrawn && byDraw.Count > 0 ? byDraw : byUse).Dequeue();
            } while (!placed.Add(entries[at].Donor.Number));
        }

        // A lead makes up for yesterday's rounding, so it rounds to the nearest. Without one, only chance is even.
        return new(entries, share, lead ?? 0, Point: lead is null ? draws.Next() : 0.5);
    }

    /// <param name="Point">The part of a donor's weight that must be due before they are asked.</param>
    private sealed record District(PoolEntry[] Entries, double Share, double Lead, double Point);
}
