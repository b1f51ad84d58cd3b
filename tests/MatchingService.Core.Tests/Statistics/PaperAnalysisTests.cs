using CsCheck;
using MatchingService.Core.Statistics;

namespace MatchingService.Core.Tests.Statistics;

public class PaperAnalysisTests
{
    private static readonly Proportion Rand = new(15_551, 420_230),
        Max = new(16_054, 412_387);
    private static readonly Gen<int[]> SmallDifferences = Gen.Int[-4, 4]
        .Array[1, 10]
        .Where(all => all.Any(one => one != 0));

    [Theory]
    [InlineData(15_551, 420_230, 0.03644, 0.03758)]
    [InlineData(16_054, 412_387, 0.03834, 0.03952)]
    [InlineData(0, 10, 0, 0.27753)]
    [InlineData(10, 10, 0.72247, 1)]
    public void Wilson_intervals_match_known_values(long successes, long trials, double low, double high)
    {
        var interval = Wilson.Interval(successes, trials)!.Value;

        Assert.Equal(low, interval.Low, 5e-6);
        Assert.Equal(high, interval.High, 5e-6);
    }

    [Fact]
    public void The_papers_counts_give_its_chi_square()
    {
        var (statistic, twoSided, oneSided) = ChiSquare.Compare(Max, Rand)!.Value;

        Assert.Equal(21.09, statistic, 0.005);
        Assert.Equal(4.39e-6, twoSided, 0.005e-6);
        Assert.Equal(twoSided / 2, oneSided, 1e-12);
        Assert.Equal(1 - oneSided, ChiSquare.Compare(Rand, Max)!.Value.OneSidedP, 1e-12);
    }

    [Fact]
    public void A_tiny_p_is_not_rounded_to_zero() =>
        Assert.InRange(ChiSquare.Compare(new(600, 1_000), new(300, 1_000))!.Value.TwoSidedP, 1e-42, 1e-40);

    [Fact]
    public void The_sample_ratio_is_tested_against_the_shares()
    {
        Assert.Equal(0.0086, ChiSquare.GoodnessOfFit([44_700, 45_489], [0.5, 0.5])!.Value, 0.00005);
        Assert.Equal(1, ChiSquare.GoodnessOfFit([900, 100], [0.9, 0.1])!.Value, 1e-6);

        // The statistic is 2, and with two degrees of freedom p = exp(−statistic / 2).
        Assert.Equal(Math.Exp(-1), ChiSquare.GoodnessOfFit([110, 100, 90], [0.33, 0.33, 0.33])!.Value, 1e-9);
    }

    [Fact]
    public void With_nothing_to_test_there_is_no_figure()
    {
        Assert.Null(Wilson.Interval(0, 0));
        Assert.Null(ChiSquare.Compare(new(0, 0), new(3, 9)));
        Assert.Null(ChiSquare.Compare(new(0, 5), new(0, 9)));
        Assert.Null(ChiSquare.Compare(new(5, 5), new(9, 9)));
        Assert.Null(ChiSquare.GoodnessOfFit([0, 0], [0.5, 0.5]));
        Assert.Null(Wilcoxon.SignedRankP([0, 0]));
    }

    [Fact]
    public void Wilcoxon_gives_the_tabled_values_for_few_days()
    {
        Assert.Equal(2.0 / 64, Wilcoxon.SignedRankP([1, 2, 3, 4, 5, 6]));

        // Darwin's fifteen pairs of maize plants, as Fisher analysed them.
        Assert.Equal(
            0.04126,
            Wilcoxon.SignedRankP([49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48])!.Value,
            5e-6
        );
    }

    [Fact]
    public void Wilcoxon_agrees_with_counting_every_pattern_of_signs_through_ties_and_zeros() =>
        SmallDifferences.Sample(
            differences =>
            {
                var kept = differences.Where(difference => difference != 0).ToArray();
                var ranks = kept.Select(one =>
                        kept.Count(other => Math.Abs(other) < Math.Abs(one))
                        + ((kept.Count(other => Math.Abs(other) == Math.Abs(one)) + 1) / 2.0)
                    )
                    .ToArray();
                var observed = Math.Abs(ranks.Select((rank, at) => rank * Math.Sign(kept[at])).Sum());
                var asExtreme = Enumerable
                    .Range(0, 1 << kept.Length)
                    .Count(signs =>
                        Math.Abs(ranks.Select((rank, at) => (signs >> at & 1) == 1 ? rank : -rank).Sum()) >= observed
                    );

                Assert.Equal(
                    (double)asExtreme / (1 << kept.Length),
                    Wilcoxon.SignedRankP(differences.Select(Convert.ToDouble))!.Value,
                    1e-12
                );
            },
            seed: "000000000001",
            iter: 200,
            threads: 1
        );

    [Fact]
    public void Wilcoxon_uses_the_normal_curve_for_many_days() =>
        Assert.Equal(
            0.065997,
            Wilcoxon.SignedRankP(Enumerable.Range(1, 120).Select(day => (double)(day % 5 < 3 ? day : -day)))!.Value,
            1e-6
        );

    [Fact]
    public void Equal_differences_of_rates_tie_exactly() =>
        Assert.Equal(new Proportion(1, 10).RateAbove(new(0, 10)), new Proportion(3, 10).RateAbove(new(2, 10)));
}
