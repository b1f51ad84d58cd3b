using MatchingService.Core.Capacity;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Supply.Need;

/// <summary>
/// What <c>rand</c> would give each recipient with as many messages as were sent, drawn from all the donors who may be
/// asked. Shares that went by those who were asked would hide a district that is never asked. One thread at a time may add.
/// </summary>
internal sealed class FairShares(Purposes purposes, int arms)
{
    /// <summary>At [arm × recipients + recipient], were every donor asked.</summary>
    private readonly double[] ofAll = new double[arms * purposes.Recipients];
    private readonly int[] donors = new int[arms * Purposes.Products];

    /// <summary>How much of its donors' best weight a policy matches, going by what it has matched lately.</summary>
    public static double ShareOfBest(double matched, double best) => best > 0 ? Math.Clamp(matched / best, 0.2, 1) : 1;

    public void Add(int arm, in DonorDay seen)
    {
        Span<int> open = stackalloc int[Purposes.Products];
        for (var edge = 0; edge < seen.Degree; edge++)
        {
            if (ProductOf(seen, edge) is { } product && open[product]++ == 0)
            {
                donors[(arm * Purposes.Products) + product]++;
            }
        }

        for (var edge = 0; edge < seen.Degree; edge++)
        {
            if (ProductOf(seen, edge) is { } product)
            {
                ofAll[(arm * purposes.Recipients) + seen.Recipients[edge]] += seen.Weights[edge] / open[product];
            }
        }
    }

    /// <param name="sent">The day's notifications, at [arm × recipients + recipient].</param>
    /// <param name="today">No recipient is owed more than it has room for here.</param>
    /// <returns>Laid out the same. A drive is filled whatever its share, so it has none.</returns>
    public double[] For(IReadOnlyList<int> sent, SlotCalendar today)
    {
        int? PlaceOf(int at) =>
            purposes.Of(at % purposes.Recipients) is var purpose && Purposes.IsDrive(purpose)
                ? null
                : (at / purposes.Recipients * Purposes.Products) + purpose;
        var messages = sent.Index()
            .AggregateBy(one => PlaceOf(one.Index) ?? -1, 0.0, (sum, one) => sum + one.Item)
            .ToDictionary();
        double[] shares =
        [
            .. ofAll.Select((all, at) => PlaceOf(at) is { } own && all > 0 ? all * messages[own] / donors[own] : 0),
        ];

        var book = new SlotBook(today);
        for (var recipient = 0; recipient < purposes.Recipients; recipient++)
        {
            int[] rows = [.. Enumerable.Range(0, arms).Select(arm => (arm * purposes.Recipients) + recipient)];
            var owed = rows.Sum(row => shares[row]);
            var kept = owed > 0 ? book.TakeExpected(recipient, VisitDates.All, owed) / owed : 0;
            Array.ForEach(rows, row => shares[row] *= kept);
        }

        return shares;
    }

    private int? ProductOf(in DonorDay seen, int edge) =>
        seen.IsOpen(edge) && purposes.Of(seen.Recipients[edge]) is var purpose && !Purposes.IsDrive(purpose)
            ? purpose
            : null;
}
