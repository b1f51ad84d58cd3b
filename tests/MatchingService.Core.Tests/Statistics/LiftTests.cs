using CsCheck;
using MatchingService.Core.Statistics;

namespace MatchingService.Core.Tests.Statistics;

public class LiftTests(ITestOutputHelper output)
{
    private const int Experiments = 1_000,
        Days = 56;
    private const double Alpha = 0.05;

    [Fact]
    public void The_papers_counts_give_a_lift_that_stands_under_peeking()
    {
        var lift = Lift.Of(Independent(16_054, 412_387), Independent(15_551, 420_230), Alpha);

        // The ends come from a separate program that scans a grid of rate ratios.
        Assert.Equal(0.0520, lift.Estimate!.Value, 5e-5);
        Assert.Equal(0.01206, lift.Low, 5e-5);
        Assert.Equal(0.09348, lift.High!.Value, 5e-5);
    }

    [Theory]
    [InlineData(1_000, 1_000, 0.04, 0.04, 1)]
    [InlineData(1_000, 1_000, 0.6, 0.01, 1)]
    [InlineData(200, 1_800, 0.6, 0.01, 1)]
    [InlineData(50, 50, 0.6, 0.01, 1)]
    [InlineData(1_000, 1_000, 0.6, 0.01, 1.3)]
    public void Daily_looks_miss_the_true_lift_in_at_most_one_experiment_in_twenty(
        int treated,
        int untreated,
        double keen,
        double others,
        double ratio
    )
    {
        var missed = ShareEver(treated, untreated, keen, others, ratio, (treatment, control) =>
            Excludes(Lift.Of(treatment, control, Alpha), ratio - 1)
        );

        Assert.InRange(missed, 0, Alpha);
    }

    [Fact]
    public void Daily_looks_at_chi_square_raise_far_more_false_alarms() =>
        Assert.InRange(
            ShareEver(1_000, 1_000, 0.04, 0.04, 1, (treatment, control) =>
                ChiSquare.Compare(treatment.Total, control.Total)?.TwoSidedP < Alpha
            ),
            0.2,
            1
        );

    [Fact]
    public void Taking_a_donors_notifications_as_independent_raises_too_many_false_alarms()
    {
        static GroupedRate Ungrouped(GroupedRate rate) => Independent(rate.Total.Successes, rate.Total.Trials);

        Assert.InRange(
            ShareEver(1_000, 1_000, 0.6, 0.01, 1, (treatment, control) =>
                Excludes(Lift.Of(Ungrouped(treatment), Ungrouped(control), Alpha), 0)
            ),
            0.1,
            1
        );
    }

    [Fact]
    public void A_real_lift_is_found() =>
        Assert.InRange(
            ShareEver(1_000, 1_000, 0.04, 0.04, 1.4, (treatment, control) =>
                Lift.Of(treatment, control, Alpha)?.Low > 0
            ),
            0.8,
            1
        );

    [Fact]
    public void An_arm_with_no_action_leaves_one_end_open()
    {
        Assert.True(
            Lift.Of(Independent(50, 500), Independent(0, 500), Alpha) is { Estimate: null, Low: > 0, High: null }
        );
        Assert.True(Lift.Of(Independent(0, 500), Independent(50, 500), Alpha) is { Estimate: -1, Low: -1, High: < 0 });
        Assert.Null(Lift.Of(Independent(0, 500), Independent(0, 500), Alpha));
        Assert.Null(Lift.Of(Independent(0, 0), Independent(5, 500), Alpha));
    }

    [Fact]
    public void One_donor_who_always_acts_proves_nothing() =>
        Assert.False(Excludes(Lift.Of(GroupedRate.Of([new(100, 100)]), GroupedRate.Of([new(0, 100)]), Alpha), 0));

    [Fact]
    public void The_interval_holds_the_estimate_for_any_counts()
    {
        var rates = Gen.Select(Gen.Double[0, 9], Gen.Double[0, 1], (digits, part) =>
            Independent((long)Math.Pow(10, digits * part), (long)Math.Pow(10, digits))
        );

        Gen.Select(rates, rates)
            .Sample(
                (treatment, control) =>
                    Lift.Of(treatment, control, Alpha) is var lift
                    && lift.Low >= -1
                    && lift.Low < lift.Estimate
                    && !(lift.High <= lift.Estimate),
                seed: "000000000001",
                iter: 2_000,
                threads: 1
            );
    }

    private static GroupedRate Independent(long successes, long trials) =>
        new(new(successes, trials), Math.Max(0.5, 1 - ((double)successes / Math.Max(1, trials))));

    private static bool Excludes(Lift lift, double truth) => lift?.Low > truth || lift?.High < truth;

    private double ShareEver(
        int treated,
        int untreated,
        double keen,
        double others,
        double ratio,
        Func<GroupedRate, GroupedRate, bool> alarm
    )
    {
        var random = new Random(1);
        var alarms = Enumerable
            .Range(0, Experiments)
            .Count(_ =>
            {
                var (treatment, control) = (
                    new SyntheticArm(random, treated, keen * ratio, others * ratio),
                    new SyntheticArm(random, untreated, keen, others)
                );
                return Enumerable.Range(0, Days).Any(day => alarm(treatment.Play(day), control.Play(day)));
            });
        output.WriteLine($"{alarms} of {Experiments} experiments");
        return (double)alarms / Experiments;
    }
}
