namespace MatchingService.Core.Supply.Need;

/// <summary>How many donors of each blood group a day may still ask.</summary>
internal sealed class Allowance
{
    /// <summary>A day asks for stock at most this many times the donors of a group that <c>volume: all</c> would.</summary>
    public const int MostTurns = 3;

    /// <summary>The share of a scarce group's donors who are left past their gap, so that an appeal can reach them.</summary>
    private const double Reserve = 1.0 / 3;

    /// <summary>An RhD-positive group is scarce where it has less than this share of the donors.</summary>
    private const double ScarceShare = 0.1;

    private readonly double[] beforeReserve;
    private readonly double[] forStock;

    public Allowance(DonorPool pool)
    {
        var known = pool.Groups.Skip(1).Sum(group => group.InOneTurn);
        bool IsScarce(StockGroup group, GroupCount count) =>
            group is not (StockGroup.OPositive or StockGroup.APositive or StockGroup.BPositive or StockGroup.ABPositive)
            || count.InOneTurn < ScarceShare * known;
        beforeReserve =
        [
            .. pool.Groups.Select(
                (count, place) =>
                    count.Free
                    - (place > 0 && IsScarce((StockGroup)(place - 1), count) ? Math.Floor(Reserve * count.Able) : 0)
            ),
        ];

        // Donors of unknown group also bring blood that is not needed, so they are never asked faster than usual.
        forStock = [.. pool.Groups.Select((count, place) => (place > 0 ? MostTurns : 1) * count.InOneTurn)];
    }

    /// <returns>Null where the donor may be asked, who is then counted.</returns>
    public NeedLimit? Take(StockGroup? group, bool isForStock)
    {
        var place = DonorPool.PlaceOf(group);
        NeedLimit? limit =
            beforeReserve[place] <= 0 ? NeedLimit.Reserve
            : isForStock && forStock[place] <= 0 ? NeedLimit.Pace
            : null;
        if (limit is null)
        {
            beforeReserve[place]--;
            forStock[place] -= isForStock ? 1 : 0;
        }

        return limit;
    }
}

/// <summary>
/// Why a group was asked for less than it wants. <c>donors</c>: no more were free. <c>reserve</c>: the rest are kept for
/// appeals. <c>pace</c>: a day asks at most three times as many as under <c>all</c>.
/// </summary>
internal enum NeedLimit
{
    Donors,
    Reserve,
    Pace,
}
