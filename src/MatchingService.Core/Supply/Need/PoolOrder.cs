using MatchingService.Core.Policies;

namespace MatchingService.Core.Supply.Need;

/// <summary>
/// The order in which donors are asked for stock. Within a district the most useful come first. Districts take turns, so
/// that wherever the asking stops, each has given its share.
/// </summary>
internal sealed class PoolOrder
{
    /// <summary>The share of places that are drawn among those who have been passed over, so that nobody is forgotten.</summary>
    private const double DrawnShare = 0.05;

    /// <summary>Keeps these draws apart from those that choose a recipient.</summary>
    private const ulong Salt = 0x6E656564;

    private readonly ulong seed;
    private readonly int dayNumber;

    public PoolOrder(DonorPool pool, ulong seed, int dayNumber)
    {
        (this.seed, this.dayNumber) = (seed ^ Salt, dayNumber);
        var districts = pool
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
            .Select(district => Place([.. district.own], district.Share))
            .ToList();
        ByDistrict = [.. districts.SelectMany(district => district.Entries)];
        PoolEntry[] inOrder = [.. ByDistrict];
        Array.Sort([.. districts.SelectMany(district => district.Places)], inOrder);
        InOrder = inOrder;
    }

    public IReadOnlyList<PoolEntry> InOrder { get; }

    /// <summary>District by district, so that every nth is an even sample.</summary>
    public IReadOnlyList<PoolEntry> ByDistrict { get; }

    /// <summary>Uniform in [0, 1), for the donor and the day. It parts equals.</summary>
    public double LuckOf(PoolEntry entry) => new Draws(seed, entry.Donor.Key, dayNumber).Next();

    private (PoolEntry[] Entries, double[] Places) Place(PoolEntry[] district, double share)
    {
        var byUse = new Queue<PoolEntry>(district.OrderByDescending(entry => entry.Score).ThenBy(LuckOf));
        var byDraw = new Queue<PoolEntry>(
            district
                .Where(entry => entry.Donor.Usefulness.Tickets > 0)
                .OrderBy(entry => LuckOf(entry) / entry.Donor.Usefulness.Tickets)
        );
        var draws = new Draws(seed, (ulong)district[0].District, dayNumber);
        var (placed, places, before) = (new HashSet<int>(district.Length), new double[district.Length], 0.0);
        for (var at = 0; at < district.Length; at++)
        {
            var isDrawn = draws.Next() < DrawnShare;
            PoolEntry entry;
            do
            {
                entry = (isDrawn && byDraw.Count > 0 ? byDraw : byUse).Dequeue();
            } while (!placed.Add(entry.Donor.Number));

            // A random point of the donor's own weight, or a district of few would give its first on every day.
            district[at] = entry;
            places[at] = (before + (draws.Next() * entry.DistrictWeight)) / share;
            before += entry.DistrictWeight;
        }

        return (district, places);
    }
}
