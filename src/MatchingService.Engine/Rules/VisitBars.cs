using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Rules;

/// <summary>All the <see cref="VisitBar"/> rules together, for one donor.</summary>
internal static class VisitBars
{
    /// <summary>The days on which no bar holds.</summary>
    public static FreeDays FreeDaysOf(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products)
    {
        var (first, end) = (0, FreeDays.Never);
        foreach (var bar in RuleBook.VisitBars)
        {
            var free = bar.FreeDaysOf(donor, rules, products);
            (first, end) = (Math.Max(first, free.First), Math.Min(end, free.End));
        }

        return new(first, end);
    }

    /// <summary>The first of the bars that hold on all of some days; null where one of the days is free.</summary>
    public static SkipReason? Covering(
        in DonorRow donor,
        RegionRules rules,
        ReadOnlySpan<Product> products,
        int first,
        int last
    )
    {
        var all = FreeDaysOf(donor, rules, products);
        if (Math.Max(all.First, first) <= Math.Min(all.End - 1, last))
        {
            return null;
        }

        // Where no bar covers the days alone, one begins before the others have ended.
        SkipReason? beginning = null;
        foreach (var bar in RuleBook.VisitBars)
        {
            var free = bar.FreeDaysOf(donor, rules, products);
            if (free.Misses(first, last))
            {
                return bar.Reason;
            }

            beginning ??= free.End <= last ? bar.Reason : null;
        }

        return beginning;
    }
}
