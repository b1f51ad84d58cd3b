using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Priced;

/// <summary>
/// Picks the open recipient with the greatest θ_v w, and draws among those that nearly tie. Under flexible timing waiting
/// is one more option. It needs only the donor's own edges, so it plays as well for donors that the plan never saw.
/// </summary>
internal sealed class PricedPolicy(Horizon horizon, Tariff tariff) : Policy
{
    private readonly double[]?[] plannedWaitScores = new double[
        horizon.Problem.Timing == Timing.Flexible ? horizon.Problem.Graph.DonorCount : 0
    ][];
    private readonly ConcurrentBag<DonorOutlook> spareOutlooks = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        var temperature =
            donor.Donor != DonorDay.Unplanned && horizon.Problem.Graph.WeightsVaryByDay
                ? horizon.Temperature(tariff, donor.Donor)
                : tariff.Temperature(donor.Recipients, donor.Weights);
        var rates = donor.Degree <= 256 ? stackalloc double[donor.Degree] : new double[donor.Degree];
        var (prices, coldness, best) = (tariff.Prices, 1 / temperature, double.NegativeInfinity);
        for (var edge = 0; edge < rates.Length; edge++)
        {
            rates[edge] = donor.IsOpen(edge)
                ? prices[donor.Recipients[edge]] * donor.Weights[edge] * coldness
                : double.NegativeInfinity;
            best = double.MaxNative(best, rates[edge]);
        }

        if (double.IsNegativeInfinity(best))
        {
            return Choice.None;
        }

        var wait =
            horizon.Problem.Timing == Timing.Flexible && donor.Day < horizon.Problem.Days
                ? WaitScore(donor, temperature)
                : double.NegativeInfinity;
        best = Math.Max(best, wait);
        var (total, last) = (0.0, -1);
        for (var edge = 0; edge < rates.Length; edge++)
        {
            total += rates[edge] = Rate(rates[edge] - best);
            last = rates[edge] > 0 ? edge : last;
        }

        var (notifying, all) = (total, total + Rate(wait - best));
        var point = draws.Next() * all;
        if (point >= notifying && all > notifying)
        {
            return Choice.None;
        }

        var chosen = 0;
        while (chosen < last && (point -= rates[chosen]) >= 0)
        {
            chosen++;
        }

        return new Choice(chosen, rates[chosen] / all);
    }

    private static double Rate(double score) => score > -Contest.Decisive ? Math.Exp(score) : 0;

    private double WaitScore(in DonorDay donor, double temperature)
    {
        var planned = donor.Donor != DonorDay.Unplanned;
        if (planned && Volatile.Read(ref plannedWaitScores[donor.Donor]) is { } known)
        {
            return known[donor.Day];
        }

        var outlook =
            spareOutlooks.TryTake(out var spare) && spare.MaxDegree >= donor.Degree
                ? spare
                : new DonorOutlook(horizon, 2 * donor.Degree);
        outlook.Solve(
            tariff.Prices,
            temperature,
            donor.Recipients,
            donor.Weights,
            planned ? 1 : donor.Day + 1,
            donor.Donor
        );
        if (planned)
        {
            Volatile.Write(ref plannedWaitScores[donor.Donor], Vectors.Of(horizon.Problem.Days, outlook.WaitScore));
        }

        var score = outlook.WaitScore(donor.Day);
        spareOutlooks.Add(outlook);
        return score;
    }
}
