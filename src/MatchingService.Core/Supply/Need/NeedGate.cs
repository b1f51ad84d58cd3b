using MatchingService.Core.Graphs;

namespace MatchingService.Core.Supply.Need;

/// <summary>
/// Decides who is asked today under <c>volume: needed</c>, for the service and the simulator alike. It comes before any
/// policy, which then only decides where. The same pool, seed and day give the same donors.
/// </summary>
internal sealed class NeedGate
{
    private readonly DonorPool pool;
    private readonly PoolOrder order;
    private readonly double yield;
    private readonly Allowance allowance;
    private readonly List<PoolEntry> asked = [];
    private readonly HashSet<int> askedDonors = [];
    private readonly HashSet<(StockGroup?, Product)> withoutData = [];

    /// <summary>The stocks that a donation goes to, by product and <see cref="DonorPool.PlaceOf"/>.</summary>
    private readonly StockAsk[][][] served;

    /// <param name="yield">The donations to expect for a unit of a donor's best weight.</param>
    public NeedGate(DonorPool pool, IReadOnlyList<StockNeed> needs, double yield, ulong seed, int dayNumber)
    {
        (this.pool, this.yield) = (pool, yield);
        order = new PoolOrder(pool, seed, dayNumber);
        allowance = new Allowance(pool);
        Stocks = [.. needs.Select(need => new StockAsk(need))];
        served = Array.ConvertAll(Enum.GetValues<Product>(), product =>
            Array.ConvertAll(DonorPool.AllGroups, group =>
                Stocks.Where(stock => stock.Need.Product == product && stock.Need.ShareOf(group) > 0).ToArray()
            )
        );
        FillDrives();
        AskWhereStockIsUnknown();
        AskForStock();
        EstimateUsualDay();
    }

    /// <summary>No donor is in it twice.</summary>
    public IReadOnlyList<PoolEntry> Asked => asked;

    public IReadOnlyList<StockAsk> Stocks { get; }

    /// <summary>The groups and products that have donors and no <see cref="StockNeed"/>. They are asked in their turns.</summary>
    public IReadOnlyCollection<(StockGroup? Group, Product Product)> WithoutData => withoutData;

    /// <summary>By product, about how many messages a day will take once every stock is at its aim.</summary>
    public double[] UsualMessages { get; } = new double[Purposes.Products];

    /// <summary>The groups that want more than half of what their donors in the pool can give.</summary>
    public static List<StockGroup> ShortOfDonors(DonorPool pool, IReadOnlyList<StockNeed> needs, double yield)
    {
        var weights = pool
            .Entries.Where(entry => !Purposes.IsDrive(entry.Purpose))
            .AggregateBy(entry => (entry.Purpose, entry.Donor.Group), 0.0, (sum, entry) => sum + entry.Weight)
            .ToList();
        double WeightFor(StockNeed need) =>
            weights
                .Where(own => own.Key.Purpose == (int)need.Product)
                .Sum(own => own.Value * need.ShareOf(own.Key.Group));
        return
        [
            .. needs
                .Where(need => need.Wanted > yield * WeightFor(need) / 2)
                .SelectMany(need => need.Group.Signs().DefaultIfEmpty(need.Group))
                .Distinct(),
        ];
    }

    /// <inheritdoc cref="StandIns.Of"/>
    public List<StandIn> StandInsFor(int days, int sampleSize) =>
        StandIns.Of(asked, order, UsualMessages, days, sampleSize);

    private StockAsk[] ServedBy(PoolEntry entry) =>
        served[(int)pool.Purposes.ProductOf(entry.Purpose)][DonorPool.PlaceOf(entry.Donor.Group)];

    /// <summary>The chance that the donor's blood is of a group that wants more.</summary>
    private double WantedShare(PoolEntry entry)
    {
        var share = 0.0;
        foreach (var stock in ServedBy(entry))
        {
            share += stock.WantsMore ? stock.Need.ShareOf(entry.Donor.Group) : 0;
        }

        return share;
    }

    // A drive is staffed whatever the stock, so it is filled first, with a leaning to the groups that are wanted.
    private void FillDrives()
    {
        double[] room = [.. Enumerable.Range(0, pool.Purposes.Count).Select(pool.Purposes.WeightToFill)];
        var best = pool
            .Entries.Where(entry => room[entry.Purpose] > 0)
            .OrderByDescending(entry => entry.Score * (1 + WantedShare(entry)))
            .ThenBy(entry => (order.LuckOf(entry), entry.Purpose));
        foreach (var entry in best.Where(entry => room[entry.Purpose] > 0))
        {
            room[entry.Purpose] -= TryAsk(entry) ? entry.Weight : 0;
        }
    }

    private void AskWhereStockIsUnknown()
    {
        foreach (var entry in order.ByDistrict.Where(entry => ServedBy(entry) is []))
        {
            withoutData.Add((entry.Donor.Group, (Product)entry.Purpose));
            if (entry is { Donor.IsTurn: true, IsFirstChoice: true } && askedDonors.Add(entry.Donor.Number))
            {
                asked.Add(entry);
                UsualMessages[entry.Purpose]++;
            }
        }
    }

    // Donors of unknown group wait for the second round, unless most of what they would give is wanted.
    private void AskForStock()
    {
        foreach (var least in (double[])[0.5, 0])
        {
            using var turns = order
                .Offer(entry => WantedShare(entry) > least && TryAsk(entry), earlier: asked)
                .GetEnumerator();
            while (Stocks.Any(stock => stock.WantsMore) && turns.MoveNext()) { }
        }
    }

    private bool TryAsk(PoolEntry entry)
    {
        if (askedDonors.Contains(entry.Donor.Number))
        {
            return false;
        }

        var limit = allowance.Take(entry.Donor.Group, isForStock: !Purposes.IsDrive(entry.Purpose));
        foreach (var stock in ServedBy(entry))
        {
            stock.Count(entry.Donor.Group, yield * entry.Weight, limit);
        }

        if (limit is null)
        {
            asked.Add(entry);
            askedDonors.Add(entry.Donor.Number);
        }

        return limit is null;
    }

    // A donor can be asked once in their turns, so a pool of so many turns must meet as many days' shortfall.
    private void EstimateUsualDay()
    {
        var left = Stocks.ToDictionary(stock => stock, stock => stock.Need.DailyShortfall);
        foreach (var entry in order.Offer(entry => Array.Exists(ServedBy(entry), stock => left[stock] > 0)))
        {
            var messages = 1.0 / pool.Groups[DonorPool.PlaceOf(entry.Donor.Group)].Turns;
            UsualMessages[entry.Purpose] += messages;
            foreach (var stock in ServedBy(entry))
            {
                left[stock] -= messages * yield * entry.Weight * stock.Need.ShareOf(entry.Donor.Group);
            }
        }
    }
}
