using MatchingService.Core.Policies;

namespace MatchingService.Scoring.Training;

/// <summary>Rows to fit a model to, and rows to judge it on.</summary>
/// <param name="From">The first day of the judged rows, if they are all later than the others.</param>
internal sealed record RowSplit(int[] Fitted, int[] Judged, DateOnly? From = null)
{
    private const int HoldoutParts = 5,
        FewestOfEachOutcome = 5;

    /// <summary>Random folds with equal shares of actions, the same on every run.</summary>
    public static IEnumerable<RowSplit> Folds(TrainingTable table, int folds)
    {
        var foldOf = new int[table.Count];
        var shuffled = Enumerable
            .Range(0, table.Count)
            .OrderBy(row => (table.Labels[row], new Draws(seed: 1, (ulong)row, day: 0).Next()));
        foreach (var (place, row) in shuffled.Index())
        {
            foldOf[row] = place % folds;
        }

        return Enumerable.Range(0, folds).Select(fold => Where(table, row => foldOf[row] == fold));
    }

    /// <summary>
    /// The whole days at the end that come nearest to a fifth of the rows. Where no such days leave enough of both
    /// outcomes on both sides, a random fifth. Null where there are no dates.
    /// </summary>
    public static RowSplit? Holdout(TrainingTable table, int fewestToFit)
    {
        if (table.Days is not { } days)
        {
            return null;
        }

        var allActions = table.Actions;
        var allOthers = table.Count - allActions;
        var latestFirst = Enumerable.Range(0, table.Count).GroupBy(row => days[row]).OrderByDescending(day => day.Key);
        var starts = new List<HoldoutStart>();
        var rows = 0;
        var actions = 0;
        foreach (var day in latestFirst)
        {
            rows += day.Count();
            actions += day.Count(row => table.Labels[row] == 1);
            var others = rows - actions;
            var enoughToJudge = Math.Min(actions, others) >= FewestOfEachOutcome;
            var enoughToFit = Math.Min(allActions - actions, allOthers - others) >= fewestToFit;
            if (enoughToJudge && enoughToFit && rows <= table.Count * 0.6)
            {
                starts.Add(new(day.Key, rows));
            }
        }

        if (starts.Count == 0)
        {
            return Folds(table, HoldoutParts).First();
        }

        var from = starts.MinBy(start => Math.Abs(start.Rows - (table.Count / HoldoutParts))).Day;
        return Where(table, row => days[row] >= from) with { From = from };
    }

    public static RowSplit Where(TrainingTable table, Func<int, bool> isJudged)
    {
        var parts = Enumerable.Range(0, table.Count).ToLookup(isJudged);
        return new([.. parts[false]], [.. parts[true]]);
    }

    private readonly record struct HoldoutStart(DateOnly Day, int Rows);
}
