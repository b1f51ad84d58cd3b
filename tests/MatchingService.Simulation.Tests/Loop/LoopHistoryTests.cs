using MatchingService.Scoring.Features;
using MatchingService.Scoring.Learning;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Loop;

namespace MatchingService.Simulation.Tests.Loop;

public class LoopHistoryTests
{
    private const int EachDay = 100;

    [Fact]
    public void Learning_reads_the_mature_days_of_the_last_year() =>
        Assert.Equal(Enumerable.Range(35, 358), DaysRead(today: 400, hasFeedback: _ => true).Distinct());

    [Fact]
    public void Days_whose_feedback_is_missing_teach_nothing() =>
        Assert.Equal(
            [.. Enumerable.Range(0, 10), .. Enumerable.Range(15, 8)],
            DaysRead(today: 30, hasFeedback: day => day is < 10 or >= 15).Distinct()
        );

    [Fact]
    public void Of_too_many_rows_each_day_gives_an_even_share() =>
        Assert.Equal(
            Enumerable.Range(0, 10).SelectMany(day => Enumerable.Repeat(day, 5)),
            DaysRead(today: 17, hasFeedback: _ => true, mostRows: 50)
        );

    /// <summary>The day of each row that is read, where one notification in ten has an action.</summary>
    private static IEnumerable<int> DaysRead(
        int today,
        Func<int, bool> hasFeedback,
        int mostRows = LearningRules.MostRowsToTrain
    )
    {
        var history = new LoopHistory([new HiddenDonor("d", default, 30, 0, 0, 0)], []);
        for (var at = 0; at < (today + 1) * EachDay; at++)
        {
            history.Add(
                new LoopNotification(at / EachDay, 0, 0, 1, []) { Acted = at % 10 == 0 && hasFeedback(at / EachDay) }
            );
        }

        return history
            .Rows(history.FeedbackOn(today), DateOnly.MinValue, mostRows, new FeatureSet(["age"]))
            .Select(row => row.Day);
    }
}
