using MatchingService.Core.Policies;

namespace MatchingService.Core.Supply.Need;

/// <summary>A donor in a plan, who has one turn at most. A day past the plan's last is none.</summary>
/// <param name="Day">That of their turn under the policy.</param>
/// <param name="RandDay">That of their turn under <c>rand</c>, by which the fair shares are reckoned.</param>
/// <param name="Multiplicity">How many messages they stand for.</param>
internal readonly record struct StandIn(PoolEntry Entry, int Day, int RandDay, double Multiplicity)
{
    public static Cadence Once => new(int.MaxValue);
}

/// <summary>What a plan sees in place of everybody who will come due.</summary>
internal static class StandIns
{
    /// <summary>A plan that counts on more messages than will come leaves too much for them to make up.</summary>
    private const double CountedOn = 0.75;

    private const int FewestDrawn = 2_000;
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>
    /// Today's donors; those who are next in order, for the coming days; and for <c>rand</c> as many messages again,
    /// drawn evenly from the whole pool.
    /// </summary>
    public static List<StandIn> Of(
        IReadOnlyList<PoolEntry> asked,
        PoolOrder order,
        double[] usualMessages,
        int days,
        int sampleSize
    )
    {
        var most = Math.Max(1, sampleSize / 3);
        List<StandIn> standIns =
        [
            .. Evenly([.. asked.OrderBy(entry => entry.District)], most, asked.Count)
                .Select(one => new StandIn(one.Entry, 0, days, one.Multiplicity)),
        ];
        foreach (var (product, usual) in usualMessages.Index())
        {
            var today = asked.Count(entry => entry.Purpose == product);
            var later = CountedOn * Math.Min(usual, today) * (days - 1);
            List<PoolEntry> all = [.. order.ByDistrict.Where(entry => entry.Purpose == product)];
            if (today == 0)
            {
                continue;
            }

            // Donors come round again, so the later days go no deeper into the order than a part of the pool.
            var depth = (int)Math.Ceiling(Math.Min(later, all.Count / 3.0));
            List<PoolEntry> next = [.. order.Offer(entry => entry.Purpose == product).Take(depth)];
            standIns.AddRange(
                Evenly([.. next.OrderBy(entry => entry.District)], most, later)
                    .Select(one => new StandIn(one.Entry, LaterDay(one.Along), days, one.Multiplicity))
            );

            var ofToday = today / (today + later);
            standIns.AddRange(
                Evenly(all, (int)Math.Min(most, Math.Max(FewestDrawn, today + later)), today + later)
                    .Select(one => new StandIn(
                        one.Entry,
                        days,
                        one.Along < ofToday ? 0 : LaterDay((one.Along - ofToday) / (1 - ofToday)),
                        one.Multiplicity
                    ))
            );
        }

        return standIns;

        int LaterDay(double along) => 1 + (int)(along * (days - 1));
    }

    /// <returns>Some entries that stand for so many messages, each with a point of [0, 1) that is far from its neighbours'.</returns>
    private static IEnumerable<(PoolEntry Entry, double Along, double Multiplicity)> Evenly(
        List<PoolEntry> entries,
        int most,
        double messages
    )
    {
        var count = Math.Min(most, entries.Count);
        return Enumerable
            .Range(0, count)
            .Select(at => (entries[(int)((at + 0.5) * entries.Count / count)], at * GoldenRatio % 1, messages / count));
    }
}
