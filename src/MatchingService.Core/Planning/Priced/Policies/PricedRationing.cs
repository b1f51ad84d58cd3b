using System.Runtime.CompilerServices;
using MatchingService.Core.Capacity;
using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Priced.Policies;

/// <summary>
/// One day of <c>priced</c> under caps. The first round plays the plan's prices, and those who gain most go first.
/// Prices meet a cap only in expectation, so the second round offers what is left at the price that later days would
/// pay for it. That is nothing for the day's limit, and for a date that has its last chance today.
/// </summary>
internal sealed class PricedRationing : Rationing
{
    /// <summary>The second round needs a gain of this many τ, so that it leaves the ties that the plan split.</summary>
    private const double FillMargin = 4;

    private readonly PricedPolicy policy;
    private readonly Horizon horizon;
    private readonly SlotBook book;
    private readonly double[] fairnessPrices;
    private readonly double limitPrice;

    /// <summary>θ_v less what later days would pay for the date, at [date × recipients + recipient].</summary>
    private readonly double[] reservePrices;

    public PricedRationing(PricedPolicy policy, Horizon horizon, CapPrices prices, int day, SlotBook book)
        : base(policy)
    {
        this.policy = policy;
        this.horizon = horizon;
        this.book = book;
        var recipients = horizon.Recipients;
        fairnessPrices = prices.Fairness;
        limitPrice = policy.LimitPriceOn(day);
        reservePrices = Vectors.Of(book.VisitDays * recipients, at =>
        {
            var (date, recipient) = Math.DivRem(at, recipients);
            var reserve = book.HasSlots(date, recipient) ? prices.OfDate(day + date, recipient, day + 1) : 0;
            return fairnessPrices[recipient] - reserve;
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Precedence Rank(in DonorDay donor)
    {
        var temperature = policy.Temperature(donor);
        var scores = donor.Degree <= 256 ? stackalloc double[donor.Degree] : new double[donor.Degree];
        var waitScore = policy.WaitScore(donor, temperature);
        var gainWithoutCaps = PricedPolicy.Score(donor, fairnessPrices, temperature, scores) - waitScore;
        var best = PricedPolicy.Score(donor, policy.PricesOn(donor.Day), temperature, scores);
        var bestInFill = ScoreAtReserve(donor, temperature, scores);
        var mayBeChosen = best - waitScore - (limitPrice / temperature) > -ChoiceProbabilities.NegligibleGap;

        // A limit goes to the greatest gains, and slots to the greatest gains for each unit of weight.
        var unit = horizon.Caps.AnySlots && limitPrice == 0 ? Math.Max(donor.BestOpen().Weight, 1e-30) : 1;
        var alternative = double.IsFinite(waitScore) ? waitScore : 0;
        return new Precedence(
            mayBeChosen ? (best - alternative) * temperature / unit : null,
            bestInFill - waitScore > FillMargin ? (bestInFill - alternative) * temperature / unit : null
        )
        {
            YieldsToCaps = gainWithoutCaps > FillMargin,
        };
    }

    public override bool KeepsChances(in DonorDay donor) =>
        donor.Day >= horizon.Problem.Days || !horizon.MeetsSlots(donor.Day, donor.Recipients);

    public override Choice Fill(in DonorDay donor, ref Draws draws)
    {
        var scores = donor.Degree < 256 ? stackalloc double[donor.Degree + 1] : new double[donor.Degree + 1];
        var best = ScoreAtReserve(donor, policy.Temperature(donor), scores[..^1]);
        PricedPolicy.ToChances(scores, best, noneScore: double.NegativeInfinity);
        return RoundedPolicy.Draw(scores, draws.Next());
    }

    /// <summary>Writes each edge's score on the date that it would take, and returns the best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ScoreAtReserve(in DonorDay donor, double temperature, Span<double> scores)
    {
        var edgeScores = new EdgeScores(reservePrices, donor.Value, temperature);
        var best = double.NegativeInfinity;
        scores.Fill(double.NegativeInfinity);
        for (var edge = 0; edge < scores.Length; edge++)
        {
            if (donor.IsOpen(edge))
            {
                var recipient = donor.Recipients[edge];
                var date = book.EarliestDate(recipient, donor.Dates);
                scores[edge] = edgeScores.Of(recipient, donor.Weights[edge], date * fairnessPrices.Length);
                best = double.MaxNative(best, scores[edge]);
            }
        }

        return best;
    }
}
