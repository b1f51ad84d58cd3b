using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Core.Learning;

namespace MatchingService.Core.Tests.Day;

public class ChooserTests
{
    private const double NoSlots = double.PositiveInfinity;

    // Their usual site has the greater weight, but not by enough while loyalty is in doubt.
    [Theory]
    [InlineData(NoSlots, null)]
    [InlineData(NoSlots, 100)]
    [InlineData(100, null)]
    public void Max_knows_the_usual_site_with_caps_and_without(double slots, int? limit)
    {
        var policy = new ExploringMax([new(1, 0), new(1, 0)], seed: 1, day: 0, usualFactor: 0.5);
        var calendar = SlotCalendar.WithoutSlots(1, [1, 1]) with { Room = [slots, slots] };
        var edges = new DonorEdges(new[] { 0, 1 }, new[] { 0.04, 0.03 }, new[] { 10.0, 1 });

        var chosen = new Chooser([new(policy)], calendar, limit, Seed: 1, DayNumber: 0).Play(
            [new DueDonor(1) { UsualSite = 0 }],
            _ => edges
        );

        var invitation = Assert.Single(chosen.Invitations);
        Assert.Equal((1, 1), (invitation.Recipient, invitation.DistanceKm));
    }

    [Fact]
    public void Slots_that_today_cannot_invite_to_are_no_cap()
    {
        var calendar = SlotCalendar.WithoutSlots(2, [1, 1]) with { Room = [NoSlots, 5] };

        Assert.False(new Chooser([], calendar, DailyLimit: null, Seed: 1, DayNumber: 0).HasCaps);
        Assert.True(
            new Chooser([], calendar with { Days = 1, VisitDays = 2 }, DailyLimit: null, Seed: 1, DayNumber: 0).HasCaps
        );
    }
}
