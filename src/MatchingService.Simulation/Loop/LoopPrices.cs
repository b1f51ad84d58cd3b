using MatchingService.Core;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Simulation.Loop;

/// <summary>
/// Plans <c>priced</c> each morning for the rest of the period, from what the model has given out so far.
/// </summary>
internal sealed class LoopPrices(PolicySpec spec, int sites, int k)
{
    /// <summary>A region's default.</summary>
    public const int PeriodDays = 28;

    private readonly double[] received = new double[sites];
    private readonly double[] owed = new double[sites];
    private double[]? yesterday;

    /// <param name="sample">
    /// The edges of some donors, each of whom stands for as many as <paramref name="multiplicity"/>.
    /// </param>
    /// <param name="daysUntilDue">For each of those donors.</param>
    public Policy Plan(int day, DonationGraph sample, int[] daysUntilDue, double multiplicity)
    {
        if (day % PeriodDays == 0)
        {
            Array.Clear(received);
            Array.Clear(owed);
        }

        var days = PeriodDays - (day % PeriodDays);
        var ahead = new MatchingProblem
        {
            Graph = sample,
            Days = days,
            K = k,
            Timing = Timing.Fixed,
            FirstDay = daysUntilDue,
            Probability = [.. Enumerable.Repeat(1.0, days * sites)],
            Multiplicity = [.. Enumerable.Repeat(multiplicity, sample.DonorCount)],
        };
        var period = ahead with
        {
            HeadStart = [.. received],
            Normalization = [.. Normalization.Exact(ahead).Zip(owed, (toCome, soFar) => toCome + soFar)],
        };
        var plan = Planner.Plan(spec, period, new PlanOptions { WarmPrices = yesterday });
        yesterday = plan.Report?.Prices;
        return plan.Policy;
    }

    /// <summary>Enters a choice among open sites in the ledger.</summary>
    public void Add(in DonorDay donor, int chosen)
    {
        received[donor.Recipients[chosen]] += donor.Weights[chosen];
        for (var edge = 0; edge < donor.Degree; edge++)
        {
            owed[donor.Recipients[edge]] += donor.Weights[edge] / donor.Degree;
        }
    }
}
