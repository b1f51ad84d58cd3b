using MatchingService.Core.Statistics;
using MathNet.Numerics.Distributions;

namespace MatchingService.Core.Tests.Statistics;

public class RateDifferenceTests
{
    private const int Trials = 400;
    private const int Groups = 200;

    [Theory]
    [InlineData(40, 2.0, 1.3)]
    [InlineData(2, 2.0, 1.3)]
    [InlineData(1, 40.0, 1.1)]
    [InlineData(10, 0.05, 3.0)]
    [InlineData(100, 0.02, 2.0)]
    [InlineData(40, 2.0, 1.0)]
    [InlineData(4, 0.3, 1.0)]
    public void The_interval_covers_the_truth_for_any_size_of_control_and_any_rarity(int held, double mean, double lift)
    {
        var random = new Random(held);
        var covered = Enumerable
            .Range(0, Trials)
            .Select(_ => RateDifference.Of(Draw(random, Groups - held, mean, lift), Draw(random, held, mean, 1)))
            .Count(found => found.Low <= mean * (lift - 1) && mean * (lift - 1) <= found.High);

        Assert.InRange(covered, 0.94 * Trials, Trials);
    }

    [Fact]
    public void Prior_events_narrow_the_interval_and_it_still_finds_the_effect()
    {
        var random = new Random(1);
        var (treated, control) = (Draw(random, 800, 20, 1.1), Draw(random, 200, 20, 1));
        static List<GroupTotal> Bare(List<GroupTotal> groups) => groups.ConvertAll(group => group with { Prior = 0 });

        var (adjusted, plain) = (RateDifference.Of(treated, control), RateDifference.Of(Bare(treated), Bare(control)));

        Assert.InRange((adjusted.High - adjusted.Low) / (plain.High - plain.Low), 0.4, 0.75);
        Assert.InRange(adjusted.Low, 0.5, 2);
    }

    [Fact]
    public void More_comparisons_widen_the_interval()
    {
        var random = new Random(2);
        var (treated, control) = (Draw(random, 100, 5, 1), Draw(random, 100, 5, 1));

        Assert.True(
            RateDifference.Of(treated, control, comparisons: 3).High > RateDifference.Of(treated, control).High
        );
    }

    // Groups differ in keenness, which shows both before the treatment and during it.
    private static List<GroupTotal> Draw(Random random, int groups, double mean, double lift) =>
        [
            .. Enumerable
                .Range(0, groups)
                .Select(_ => Gamma.Sample(random, mean / 3, 1.0 / 3) + 1e-9)
                .Select(keenness => new GroupTotal(
                    Exposure: 1,
                    Poisson.Sample(random, 2 * keenness),
                    Poisson.Sample(random, lift * keenness)
                )),
        ];
}
