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
    /// <summary>The score that a recipient gains by being one notification behind its expected load.</summary>
    private const double Steering = 2;
    private const double GreatestSteer = 8;

    /// <summary>The second round needs a gain of this many τ, so that it leaves the ties that the plan split.</summary>
    private const double FillMargin = 4;

    private readonly PricedPolicy policy;
    private readonly Horizon horizon;
    private readonly SlotBook book;
    private readonly double[] fairnessPrices;
    private readonly double limitPrice;

    /// <summary>Whether each recipient's slots could bind today.</summary>
    private readonly bool[] isLimited;

    /// <summary>θ_v less what later days would pay for the date, at [date × recipients + recipient].</summary>
    private readonly double[] reservePrices;

    /// <summary>The weight that each limited recipient could have expected so far, less what it has got.</summary>
    private readonly double[] deficits;

    public PricedRationing(PricedPolicy policy, Horizon horizon, CapPrices prices, int day, SlotBook book)
        : base(policy)
    {
        this.policy = policy;
        this.horizon = horizon;
        this.book = book;
        var recipients = horizon.Recipients;
        fairnessPrices = prices.Fairness;
        limitPrice = policy.LimitPriceOn(day);
        isLimited =
            day < horizon.Problem.Days
                ? horizon.IsLimited.AsSpan(horizon.CellOf(day, 0), recipients).ToArray()
                : new bool[recipients];
        deficits = new double[recipients];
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

    /// <summary>
    /// Independent draws among ties would miss a date's slots by the square root of its notifications. So each draw
    /// leans towards the limited recipients who are behind, which keeps them within about one notification.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        if (donor.Day >= horizon.Problem.Days || !horizon.MeetsSlots(donor.Day, donor.Recipients))
        {
            return policy.Choose(donor, ref draws);
        }

        var temperature = policy.Temperature(donor);
        var scores = donor.Degree <= 256 ? stackalloc double[donor.Degree] : new double[donor.Degree];
        var noneScore = policy.WaitScore(donor, temperature) + (limitPrice / temperature);
        var best = Math.Max(noneScore, PricedPolicy.Score(donor, policy.PricesOn(donor.Day), temperature, scores));
        AddExpectedLoads(donor, scores, noneScore, best);

        var steeredBest = noneScore;
        for (var edge = 0; edge < scores.Length; edge++)
        {
            var behind = deficits[donor.Recipients[edge]] / Math.Max(donor.Weights[edge], 1e-30);
            scores[edge] += Math.Clamp(Steering * behind, -GreatestSteer, GreatestSteer);
            steeredBest = double.MaxNative(steeredBest, scores[edge]);
        }

        var choice = PricedPolicy.Draw(scores, noneScore, steeredBest, draws.Next());
        if (choice.IsMatch && isLimited[donor.Recipients[choice.Edge]])
        {
            deficits[donor.Recipients[choice.Edge]] -= donor.Weights[choice.Edge];
        }

        return choice with
        {
            Propensity = null,
        };
    }

    public override Choice Fill(in DonorDay donor, ref Draws draws)
    {
        var scores = donor.Degree <= 256 ? stackalloc double[donor.Degree] : new double[donor.Degree];
        var best = ScoreAtReserve(donor, policy.Temperature(donor), scores);
        return PricedPolicy.Draw(scores, double.NegativeInfinity, best, draws.Next()) with { Propensity = null };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddExpectedLoads(in DonorDay donor, ReadOnlySpan<double> scores, double noneScore, double best)
    {
        var rates = scores.Length <= 256 ? stackalloc double[scores.Length] : new double[scores.Length];
        var total = PricedPolicy.Rate(noneScore - best);
        for (var edge = 0; edge < scores.Length; edge++)
        {
            rates[edge] = PricedPolicy.Rate(scores[edge] - best);
            total += rates[edge];
        }

        for (var edge = 0; edge < scores.Length; edge++)
        {
            if (rates[edge] > 0 && isLimited[donor.Recipients[edge]])
            {
                deficits[donor.Recipients[edge]] += rates[edge] / total * donor.Weights[edge];
            }
        }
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
