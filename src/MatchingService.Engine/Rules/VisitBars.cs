using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Rules;

/// <summary>All the <see cref="VisitBar"/> rules together, for one donor and some visit dates.</summary>
/// <param name="Free">The days on which no bar holds.</param>
/// <param name="Reason">The first of the bars that hold on all of the dates; null where one of them is free.</param>
internal readonly record struct VisitBars(FreeDays Free, SkipReason? Reason)
{
    /// <param name="first">The day number of the first date.</param>
    public static VisitBars Of(
        in DonorRow donor,
        RegionRules rules,
        ReadOnlySpan<Product> products,
        int first,
        int last
    )
    {
        var all = new FreeDays(0);
        SkipReason? covering = null;
        SkipReason? beginning = null;
        foreach (var bar in RuleBook.VisitBars)
        {
            var free = bar.FreeDaysOf(donor, rules, products);
            all = new(Math.Max(all.First, free.First), Math.Min(all.End, free.End));
            covering ??= free.Misses(first, last) ? bar.Reason : null;
            beginning ??= free.End <= last ? bar.Reason : null;
        }

        // Where no bar covers the dates alone, one may begin before the others have ended.
        return new(all, covering ?? (all.End <= all.First ? beginning : null));
    }
}
