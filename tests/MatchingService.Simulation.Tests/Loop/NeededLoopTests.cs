using MatchingService.Core.Policies;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Loop;

namespace MatchingService.Simulation.Tests.Loop;

public class NeededLoopTests
{
    [Fact]
    public void A_loop_asks_fewer_than_everybody_and_more_the_lower_its_stock()
    {
        static int Messages(double stockDays, bool onlyNeeded)
        {
            var world = World.Generate(
                new()
                {
                    Donors = 3_000,
                    Sites = 6,
                    StockDays = stockDays,
                }
            );
            var played = ClosedLoop.Play(world, new(PolicyName.Priced), 10, null, onlyNeeded: onlyNeeded);
            return played.Totals.Messages;
        }

        var (ample, low) = (Messages(stockDays: 12, onlyNeeded: true), Messages(stockDays: 1, onlyNeeded: true));

        Assert.InRange(ample, 1, low / 2);
        Assert.True(ample < Messages(stockDays: 12, onlyNeeded: false) / 2);
    }
}
