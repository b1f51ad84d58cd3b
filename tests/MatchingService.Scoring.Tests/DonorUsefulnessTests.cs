using MatchingService.Scoring.Features;
using MatchingService.Scoring.Learning;

namespace MatchingService.Scoring.Tests;

public class DonorUsefulnessTests
{
    private static readonly DonorFacts Fresh = new() { Day = new(2026, 3, 2) };

    [Fact]
    public void A_message_adds_less_to_a_regular_who_often_comes_anyway() =>
        Assert.True(
            Factor(
                Fresh with
                {
                    GaveOn = [.. Enumerable.Range(1, 16).Select(back => Fresh.Day.AddDays(-90 * back)).Order()],
                }
            )
                < 0.75 * Factor(Fresh)
        );

    [Fact]
    public void Each_unanswered_message_counts_until_the_donor_rests_or_answers()
    {
        var silent = Asked(times: 8, daysAgo: 14);

        Assert.True(Factor(silent) < Factor(Asked(times: 2, daysAgo: 14)));
        Assert.True(Factor(silent) < 0.5 * Factor(Fresh));
        Assert.True(Factor(Asked(times: 100, daysAgo: 365)) > 0.95 * Factor(Fresh));
        Assert.Equal(Factor(Fresh), Factor(silent with { LastActionOn = silent.LastNotifiedOn }));
    }

    [Fact]
    public void The_draw_favours_new_donors_and_then_those_who_have_waited_longest()
    {
        DonorFacts[] donors =
        [
            Asked(1, daysAgo: 30),
            Asked(9, daysAgo: 100),
            Asked(9, daysAgo: 700),
            Fresh with
            {
                JoinedOn = Fresh.Day,
            },
        ];

        var tickets = donors.Select(donor => donor.UsefulnessOf(84).Tickets).ToList();

        Assert.Equal(0, tickets[0]);
        Assert.Equal(tickets.Distinct().Order(), tickets);
    }

    private static DonorFacts Asked(int times, int daysAgo) =>
        Fresh with
        {
            PastNotifications = times,
            LastNotifiedOn = Fresh.Day.AddDays(-daysAgo),
        };

    private static float Factor(DonorFacts donor) => donor.UsefulnessOf(intervalDays: 84).Factor;
}
