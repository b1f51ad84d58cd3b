using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>
/// One reason not to notify. Its twin in <c>Storage/Schema/Rules</c> judges changes that arrive during or after a run.
/// </summary>
internal abstract class Rule
{
    /// <summary>A change to one of these has the unsent notifications judged again, and a stored plan made again.</summary>
    public abstract RuleFields Reads { get; }
}

/// <summary>A rule that keeps a donor from giving before one date, or from another on.</summary>
internal abstract class VisitBar(SkipReason reason) : Rule
{
    public SkipReason Reason => reason;

    /// <param name="products">What they might give. A donor is barred only while all of these are.</param>
    public abstract FreeDays FreeDaysOf(in DonorRow donor, RegionRules rules, ReadOnlySpan<Product> products);
}

/// <summary>A rule that keeps a donor from being notified before one day, whatever the date of the visit.</summary>
internal abstract class DayBar(SkipReason reason, bool barsAppeals) : Rule
{
    public SkipReason Reason => reason;

    public bool BarsAppeals => barsAppeals;

    /// <returns>A day number, or <see cref="FreeDays.Never"/>.</returns>
    public abstract int FirstFreeDay(in DonorRow donor, Region region);
}

/// <summary>The day numbers from <paramref name="First"/> on and before <paramref name="End"/>.</summary>
internal readonly record struct FreeDays(int First, int End = FreeDays.Never)
{
    public const int Never = int.MaxValue;

    /// <param name="lastBarred">Null for no bar.</param>
    public static FreeDays After(DateOnly? lastBarred) =>
        new(lastBarred == Donor.ForGood ? Never : (lastBarred?.DayNumber + 1 ?? 0));

    public bool Misses(int first, int last) => First > last || End <= first;
}
