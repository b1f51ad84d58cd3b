using MatchingService.Core;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// SQL for a region's donors whose cycle falls due within some days, or whose turn may be waiting for a weekday. It
/// takes <see cref="Arguments"/> as its first four.
/// </summary>
internal sealed class TurnFilter(Region region, DateOnly date, int days)
{
    /// <summary>Reading the whole table beats an index that finds more of it than this.</summary>
    public const double MostIndexedShare = 0.75;

    /// <summary>About what part of the region's donors it lets through.</summary>
    public double Share => region.Timing == Timing.Fixed ? Math.Min(1, (double)days / region.K) : 1;

    public object[] Arguments => [region.Id, IsIndexed ? CycleStarts() : [], date.AddDays(days - 1), region.K];

    private bool IsIndexed => Share < MostIndexedShare;

    /// <remarks>
    /// The remainder alone is exact, and the list only lets one index serve every K. The subqueries hide their values,
    /// or the planner would read the whole region. Where it still does, each row that passes the remainder searches the
    /// list. So the list starts with the latest dates, and stays out of any OR, which would always be searched.
    /// </remarks>
    /// <param name="select">The query up to its WHERE.</param>
    /// <param name="condition">What the donors must meet besides.</param>
    /// <param name="mayWait">Whether a donor who has weekdays may have a turn that waits.</param>
    public string Query(string select, string condition = "true", string mayWait = "true")
    {
        var isDue = Share < 1 ? $"($3 - cycle_start) % $4 BETWEEN 0 AND {days - 1}" : "true";
        var waits = $"visit_weekdays IS NOT NULL AND {mayWait}";
        return IsIndexed
            ? $"""
                {select} WHERE region_id = (SELECT $1) AND {isDue} AND cycle_start = ANY((SELECT $2)::date[]) AND {condition}
                UNION ALL {select} WHERE region_id = $1 AND NOT ({isDue}) AND {waits} AND {condition}
                """
            : $"{select} WHERE region_id = $1 AND ({isDue} OR {waits}) AND {condition}";
    }

    private DateOnly[] CycleStarts()
    {
        var starts = new List<DateOnly>();
        for (var last = date.AddDays(days - 1); last.Year >= 1900; last = last.AddDays(-region.K))
        {
            for (var earlier = 0; earlier < days; earlier++)
            {
                starts.Add(last.AddDays(-earlier));
            }
        }

        return [.. starts];
    }
}
