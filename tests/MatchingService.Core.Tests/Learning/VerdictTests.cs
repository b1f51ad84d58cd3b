using MatchingService.Core.Learning;

namespace MatchingService.Core.Tests.Learning;

public class VerdictTests
{
    [Fact]
    public void A_better_model_wins_and_a_worse_one_is_rolled_back()
    {
        var rows = Rows(new Random(1), donors: 5_000, repeats: 1, truth: 0.1, challenger: 0.1, incumbent: 0.05);
        var better = PairedLoss.Of(rows);
        var worse = PairedLoss.Of([
            .. rows.Select(row => row with { Challenger = row.Incumbent, Incumbent = row.Challenger }),
        ]);

        Assert.Equal((true, false), (Verdict.OnSwitch(better).Changes, Verdict.OnRollback(better).Changes));
        Assert.Equal((false, true), (Verdict.OnSwitch(worse).Changes, Verdict.OnRollback(worse).Changes));
    }

    // The two models are equally good, which is the hardest case, and each donor does the same thing ten times.
    [Fact]
    public void Noise_seldom_wins_although_donors_repeat()
    {
        var random = new Random(2);
        var trials = Enumerable
            .Range(0, 200)
            .Select(_ => Rows(random, donors: 200, repeats: 10, truth: 0.5, challenger: 0.45, incumbent: 0.55))
            .ToList();
        static bool Switches(IEnumerable<PairedPrediction> rows) => Verdict.OnSwitch(PairedLoss.Of([.. rows])).Changes;

        Assert.InRange(trials.Count(Switches), 0, 10);
        Assert.InRange(
            trials.Count(rows => Switches(rows.Select((row, at) => row with { Donor = (ulong)at }))),
            30,
            200
        );
    }

    [Theory]
    [InlineData(200, 0.1, 0.1, "Too little")]
    [InlineData(10_000, 0.01, 0.04, "Feedback may be missing")]
    public void Too_few_actions_decide_nothing(int donors, double truth, double challenger, string reason)
    {
        var loss = PairedLoss.Of(Rows(new Random(3), donors, repeats: 1, truth, challenger, incumbent: 0.6));

        Assert.True(loss.Gain > 3 * loss.StandardError);
        Assert.False(Verdict.OnSwitch(loss).Changes);
        Assert.False(Verdict.OnRollback(loss with { Gain = -loss.Gain }).Changes);
        Assert.StartsWith(reason, Verdict.OnSwitch(loss).Reason);
    }

    private static List<PairedPrediction> Rows(
        Random random,
        int donors,
        int repeats,
        double truth,
        double challenger,
        double incumbent
    ) =>
        [
            .. Enumerable
                .Range(0, donors)
                .SelectMany(donor =>
                    Enumerable.Repeat(
                        new PairedPrediction((ulong)donor, random.NextDouble() < truth, challenger, incumbent),
                        repeats
                    )
                ),
        ];
}
