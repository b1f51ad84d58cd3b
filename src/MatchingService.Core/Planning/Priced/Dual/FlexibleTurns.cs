using System.Runtime.CompilerServices;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// Flexible timing where all later days have the same prices. A donor who can reach the same recipients on each later
/// turn then cares only how many turns they have. So each turn is one softmax, and no day needs solving.
/// </summary>
internal sealed class FlexibleTurns
{
    private readonly Horizon horizon;
    private readonly int recipients;

    /// <summary>At [day × recipients + recipient], its first day from then on that is sure to be open.</summary>
    private readonly int[] nextSureDay;

    /// <summary>Laid out likewise: 1 where it may open on that day or after it, and else 0.</summary>
    private readonly double[] opensFrom;

    public FlexibleTurns(Horizon horizon)
    {
        this.horizon = horizon;
        recipients = horizon.Recipients;
        var chances = horizon.Problem.Probability;
        opensFrom = new double[chances.Length + recipients];
        nextSureDay = new int[opensFrom.Length];
        Array.Fill(nextSureDay, int.MaxValue);
        for (var at = chances.Length - 1; at >= 0; at--)
        {
            opensFrom[at] = chances[at] > 0 ? 1 : opensFrom[at + recipients];
            nextSureDay[at] = chances[at] == 1 ? at / recipients : nextSureDay[at + recipients];
        }
    }

    public ReadOnlySpan<double> OpensFrom(int day) => opensFrom.AsSpan(day * recipients, recipients);

    /// <summary>
    /// Counts a donor's turns. Each has some days to spare, and every recipient that may open must be sure to on one of
    /// them. Otherwise reaching it could cost a turn, which only <see cref="DonorValueFunction"/> weighs.
    /// </summary>
    /// <returns>Null for such a donor.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Turns, int SpareDays)? Count(ReadOnlySpan<int> edges, Cadence cadence, int firstDay)
    {
        var problem = horizon.Problem;
        var gap = problem.GapOf(cadence);
        var (laterTurns, spareDays) = Math.DivRem(problem.Days - 1 - firstDay, gap);
        var opens = OpensFrom(Math.Max(1, firstDay));
        var isSure = cadence.OffDays == 0;
        foreach (var recipient in edges)
        {
            isSure &= firstDay > 0 || problem.Probability[recipient] is 0 or 1;
            for (var day = firstDay; day < problem.Days && opens[recipient] > 0; day += gap)
            {
                isSure &=
                    day + spareDays == 0 || nextSureDay[(Math.Max(1, day) * recipients) + recipient] <= day + spareDays;
            }
        }

        return isSure ? (laterTurns + 1, spareDays) : null;
    }

    /// <summary><see cref="DonorValueFunction.WaitScore"/> on day 0; null for a donor who has no count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double? WaitScore(SoftmaxParameters softmax, double temperature, in DonorDay donor)
    {
        if (donor.Day > 0 || Count(donor.Recipients, donor.Cadence, firstDay: 0) is not var (_, spareDays))
        {
            return null;
        }

        if (spareDays == 0)
        {
            return -horizon.WaitPenalty;
        }

        // A running log Σ exp, over no notification and the edges of a later day.
        var scores = new EdgeScores(softmax.Prices.AsSpan(horizon.CellOf(1, 0)), donor.Value, temperature);
        var limitScore = horizon.LimitPrice(softmax, 1) / temperature;
        var opens = OpensFrom(1);
        var (best, total) = (0.0, 1.0);
        for (var edge = 0; edge < donor.Degree; edge++)
        {
            var score = scores.Of(donor.Recipients[edge], donor.Weights[edge]) - limitScore;
            if (opens[donor.Recipients[edge]] > 0 && score > best - ChoiceProbabilities.NegligibleGap)
            {
                var rate = Math.Exp(-Math.Abs(score - best));
                (best, total) = score > best ? (score, (total * rate) + 1) : (best, total + rate);
            }
        }

        return best + Math.Log(total) - horizon.WaitPenalty;
    }
}
