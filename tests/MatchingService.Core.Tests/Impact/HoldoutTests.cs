using MatchingService.Core.Impact;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Impact;

public class HoldoutTests
{
    private static readonly DateOnly Start = new(2026, 3, 2);
    private static readonly TrialDays Days = new(Start, Start, Start.AddDays(99));
    private static readonly string[] Ids = [.. Enumerable.Range(0, 40_000).Select(number => $"D{number:000000}")];

    [Fact]
    public void A_share_holds_out_that_part_of_every_turn_and_of_another_regions_holdout()
    {
        var parts = Ids.GroupBy(id => Draws.Hash(id) % 7)
            .Select(turn => turn.ToList())
            .Append([.. Ids.Where(id => Holdout.Contains("south", id, 0.2))]);

        Assert.All(parts, ids =>
            Assert.InRange(ids.Average(id => Holdout.Contains("north", id, 0.1) ? 1 : 0), 0.085, 0.115)
        );
    }

    [Fact]
    public void A_greater_share_keeps_those_of_a_smaller_one() =>
        Assert.DoesNotContain(Ids, id => Holdout.Contains("north", id, 0.07) && !Holdout.Contains("north", id, 0.071));

    [Fact]
    public void Donors_who_join_late_count_for_their_own_days()
    {
        var joiners = Each(group => new(0, group, Start.AddDays(50)) { Entered = group < 500 ? 0 : 20 });
        var theirs = Each(group => new(0, group, Days.To) { Donations = group < 500 ? 0 : 10 });

        var trial = Trial([.. Steady(), .. joiners, .. theirs]);

        Assert.Equal(60_000, trial.Invited.Donors);
        Assert.Equal(0, trial.Effect.Extra.Estimate, 1e-6);
    }

    [Fact]
    public void The_interval_allows_for_what_departed_donors_gave_unseen_and_too_many_give_no_verdict()
    {
        HoldoutTrial Losing(int donors) =>
            Trial([.. Steady(), .. Each(group => new(0, group, Start) { Departed = group < 500 ? 0 : donors })]);

        Assert.Equal(50_000, Losing(4).Invited.Donors);
        Assert.Equal(2_000, Losing(4).Effect.Extra.High - Losing(0).Effect.Extra.High, 1e-6);
        Assert.Equal(Losing(0).Effect.Extra.Low, Losing(4).Effect.Extra.Low);
        Assert.Contains("erasure", Losing(6).Effect.WhyNone);
    }

    [Theory]
    [InlineData(new[] { 5, 6, 12, 13, 19, 20, 96, 97 }, false)]
    [InlineData(new[] { 30, 31, 32, 33 }, false)]
    [InlineData(new[] { 30, 31, 32, 33, 34 }, true)]
    [InlineData(new[] { 96, 97, 98, 99 }, true)]
    public void Weekends_are_no_gap_in_the_log_and_longer_silences_are(int[] silent, bool isFault)
    {
        var dates = Enumerable.Range(0, 100).Select(Start.AddDays).ToList();
        var open = dates.Except(silent.Select(Start.AddDays)).ToList();
        GroupDay[] counts =
        [
            new(0, 0, Start) { Entered = 50_000 },
            .. open.Select(date => new GroupDay(0, 0, date) { Donations = 90, Uncredited = 60 }),
        ];

        Assert.Equal(isFault, new DonationLog(counts, Days, dates.ToHashSet()).Fault(Days.To) is not null);
        Assert.Null(new DonationLog(counts, Days, open.ToHashSet()).Fault(Days.To));
    }

    private static HoldoutTrial Trial(GroupDay[] counts) => new(counts, Days, [new(Start, 0.5, 1_000)], idleShare: 0);

    private static IEnumerable<GroupDay> Steady() =>
        Each(group =>
            new(0, group, Start)
            {
                Entered = 100,
                Donations = 100,
                Uncredited = 100,
            }
        );

    private static IEnumerable<GroupDay> Each(Func<int, GroupDay> ofGroup) =>
        Enumerable.Range(0, Holdout.Groups).Select(ofGroup);
}
