using MatchingService.Core.Fairness;
using MatchingService.Core.Policies;
using MatchingService.Engine.Reporting;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using MathNet.Numerics.Distributions;

namespace MatchingService.Api.Tests.Engine.Reporting;

public class FairnessTargetTests
{
    [Fact]
    public void The_target_is_the_weakest_that_every_policy_played_aims_for()
    {
        static PolicyChoice Policy(PolicyName name, double? gamma = null, FairnessMode? fairness = null) =>
            new PolicyChoice
            {
                Name = name,
                Gamma = gamma,
                Fairness = fairness,
            }.WithDefaults();
        var (priced, randMax, none) = (
            Policy(PolicyName.Priced, 0.9),
            Policy(PolicyName.RandMax, 0.5),
            new FairnessTarget(null, null)
        );

        Assert.Equal(new(0.7, null), FairnessTarget.Of([priced, Policy(PolicyName.NAdapOpt, 0.7)]));
        Assert.Equal(new(null, 0.5), FairnessTarget.Of([randMax, Policy(PolicyName.Priced, 1, FairnessMode.Floor)]));
        Assert.Equal(none, FairnessTarget.Of([priced, randMax]));
        Assert.Equal(none, FairnessTarget.Of([priced, Policy(PolicyName.Max)]));
        Assert.Equal(none, FairnessTarget.Of([Policy(PolicyName.Rand)]));
    }

    [Theory]
    [InlineData(5, 3)]
    [InlineData(10, 100)]
    [InlineData(300, 20)]
    public void Luck_alone_is_seldom_a_shortfall_although_it_keeps_plain_gamma_low(
        int recipients,
        double notificationsEach
    )
    {
        var random = new Random(1);
        var periods = Enumerable
            .Range(0, 200)
            .Select(_ => Period(random, Enumerable.Repeat(1.0, recipients), notificationsEach))
            .ToList();

        var plain = periods.Select(period =>
            FairnessScore.Of([.. period.Select(total => total.Weight)], [.. period.Select(total => total.Owed)]).Value
        );
        Assert.InRange(plain.Count(score => score.Proportionality < 0.95), 195, 200);
        Assert.InRange(periods.Count(period => new FairnessTarget(1, null).Shortfall(period) > 0.05), 0, 2);
        Assert.InRange(periods.Count(period => new FairnessTarget(null, 1).Shortfall(period) > 0.05), 0, 4);
    }

    [Theory]
    [InlineData(0, 30)]
    [InlineData(0.5, 1_500)]
    public void A_recipient_who_is_really_left_behind_is_a_shortfall(double share, double notificationsEach)
    {
        var random = new Random(2);
        var periods = Enumerable
            .Range(0, 20)
            .Select(_ => Period(random, Enumerable.Repeat(1.0, 9).Append(share), notificationsEach))
            .ToList();

        Assert.All(periods, period => Assert.InRange(new FairnessTarget(0.8, null).Shortfall(period).Value, 0.05, 0.8));
        Assert.All(periods, period => Assert.InRange(new FairnessTarget(null, 0.8).Shortfall(period).Value, 0.05, 0.8));
    }

    // Each recipient expects its share of what it is owed, in weights from 0.01 to 0.05.
    private static Balance[] Period(Random random, IEnumerable<double> shares, double notificationsEach) =>
        [
            .. shares
                .Select(share => share > 0 ? Poisson.Sample(random, share * notificationsEach) : 0)
                .Select(count => new Balance(
                    Enumerable.Range(0, count).Sum(_ => 0.01 + (0.04 * random.NextDouble())),
                    0.03 * notificationsEach,
                    count
                )),
        ];
}
