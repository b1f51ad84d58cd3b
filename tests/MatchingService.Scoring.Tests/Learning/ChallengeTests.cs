using MatchingService.Scoring.Learning;
using MatchingService.Scoring.Training;

namespace MatchingService.Scoring.Tests.Learning;

public class ChallengeTests
{
    private static readonly DateOnly Start = new(2026, 3, 2);
    private static readonly Trainer Quick = new() { Folds = 2 };

    [Theory]
    [InlineData(0, 5, true)]
    [InlineData(8, 8, true)]
    [InlineData(10, null, false)]
    public void Only_days_that_the_active_model_has_not_seen_are_judged(int unseenFrom, int? judgedFrom, bool switches)
    {
        var result = Run(Table(days: 10), Start.AddDays(unseenFrom));

        Assert.Equal(switches, result.Verdict.Changes);
        if (judgedFrom is { } day)
        {
            Assert.Equal(Start.AddDays(day), result.Trained.Report.Holdout.From);
        }
    }

    [Fact]
    public void Rows_of_one_day_are_judged_on_other_donors()
    {
        var result = Run(Table(days: 1), Start);

        Assert.True(result.Verdict.Changes, result.Verdict.Reason);
        Assert.Contains(result.Trained.Report.Warnings, warning => warning.Contains("part of the donors"));
    }

    [Fact]
    public void An_active_model_that_knows_the_truth_stays()
    {
        var table = Table(days: 10);

        var result = Challenge.Run(Quick, table, [.. table.Values.Select(age => age < 40 ? 0.4 : 0.1)], Start);

        Assert.StartsWith("The new model is not clearly better", result.Verdict.Reason);
    }

    private static ChallengeResult Run(TrainingTable table, DateOnly unseenFrom) =>
        Challenge.Run(Quick, table, [.. table.Labels.Select(_ => 0.25)], unseenFrom);

    // The young act four times in ten, and the old once.
    private static TrainingTable Table(int days)
    {
        var rows = Enumerable.Range(0, 2_000).ToList();
        return new(
            ["age"],
            [.. rows.Select(row => row % 2 == 0 ? 20f : 60)],
            [.. rows.Select(row => row / 2 % 10 < (row % 2 == 0 ? 4 : 1) ? 1f : 0)],
            [.. rows.Select(row => Start.AddDays(row * days / rows.Count))]
        )
        {
            Donors = [.. rows.Select(row => (ulong)row)],
        };
    }
}
