using System.Runtime.CompilerServices;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// V_t for one donor, by backward induction from the horizon. Scores and values are in units of the donor's τ. One
/// instance serves one thread.
/// </summary>
internal sealed class DonorValueFunction(Horizon horizon, int maxDegree)
{
    private readonly ChoiceProbabilities choice = new(maxDegree + 2);
    private readonly DonorOptions[] byPeriod = Array.ConvertAll(horizon.Periods, period => new DonorOptions(
        period,
        maxDegree
    ));
    private readonly double[] value = new double[
        horizon.Problem.Days + Math.Max(horizon.Problem.K, horizon.Problem.Days)
    ];

    /// <summary>K for the donor last solved.</summary>
    private int gap;

    public int MaxDegree => maxDegree;

    /// <summary>The options of the donor last solved, for a day on which they may be free.</summary>
    public DonorOptions OptionsOn(int day) => byPeriod[horizon.PeriodOf(day)];

    /// <summary>The score of not being notified: V_{t+1} − V_{t+K} under flexible timing, and otherwise 0.</summary>
    public double WaitScore(int day) =>
        horizon.Problem.Timing == Timing.Flexible
            ? value[day + 1] - value[day + gap] - (day == 0 ? horizon.WaitPenalty : 0)
            : 0;

    /// <summary>Solves the days from <paramref name="firstDay"/> on, and returns V there.</summary>
    /// <param name="donor">
    /// Its day and its open recipients are not read. An unplanned donor keeps their weights.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(SoftmaxParameters softmax, double temperature, in DonorDay donor, int firstDay)
    {
        var problem = horizon.Problem;
        var varies = donor.Donor != DonorDay.Unplanned && problem.Graph.WeightsVaryByDay;
        var recipients = donor.Recipients;
        var weights = donor.Weights;
        var cadence = donor.Donor == DonorDay.Unplanned ? donor.Cadence : problem.CadenceOf(donor.Donor);
        gap = problem.GapOf(cadence);
        var step = problem.Timing == Timing.Fixed ? gap : 1;
        value.AsSpan(problem.Days).Clear();
        var day = firstDay + ((problem.Days - 1 - firstDay) / step * step);
        while (day >= firstDay)
        {
            var options = OptionsOn(day);
            var period = options.Period;
            var scores = new EdgeScores(softmax.Prices.AsSpan(period.FirstCell), donor.Value, temperature);
            choice.Score[DonorOptions.Pool] = options.Sort(scores, recipients, weights, varies);
            var hasPool = !options.PoolEdges.IsEmpty;
            var otherEdges = options.OtherEdges;
            var mayWait = horizon.MeetsSlots(day, recipients);
            for (; day >= firstDay && day >= period.FirstDay; day -= step)
            {
                var probability = problem.ProbabilityOn(day);
                var isOn = !cadence.IsOff(day);
                choice.Probability[DonorOptions.Pool] = hasPool && isOn ? 1 : 0;
                weights = varies ? problem.Graph.Weights(donor.Donor, day) : weights;
                for (var other = 0; other < otherEdges.Length; other++)
                {
                    var edge = otherEdges[other];
                    choice.Score[other + 1] = scores.Of(recipients[edge], weights[edge]);
                    choice.Probability[other + 1] = isOn ? probability[recipients[edge]] : 0;
                }

                // Every edge pays μ_t, which is the same as waiting being paid it.
                var limitScore = horizon.LimitPrice(softmax, day) / temperature;
                choice.Score[options.Wait] = WaitScore(day) + limitScore;
                choice.Probability[options.Wait] = mayWait || horizon.MayWait(day, []) ? 1 : 0;
                value[day] = value[day + gap] + choice.Compute(options.MomentsOn(day)) - limitScore;
            }
        }

        return firstDay < problem.Days ? value[firstDay] : 0;
    }
}
