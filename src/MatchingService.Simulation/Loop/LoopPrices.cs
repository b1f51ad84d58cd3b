using MatchingService.Core;
using MatchingService.Core.Day;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Loop;

/// <summary>
/// Plans <c>priced</c> each morning for the rest of the period, from what the model has given out so far.
/// </summary>
internal sealed class LoopPrices(PolicySpec spec, BloodService blood)
{
    /// <summary>A region's default.</summary>
    public const int PeriodDays = 28;

    private readonly World world = blood.World;
    private double[] received = [];
    private Baselines owed = new(groups: 1, recipients: 0);
    private long notifications;
    private double[]? yesterday;

    /// <param name="score">Gives the edges of some of the city's donors.</param>
    public Plan Plan(int day, Func<int[], DonorEdges[]> score)
    {
        var (k, all, sites) = (world.Options.K, world.Donors.Count, world.Sites.Count);
        if (day % PeriodDays == 0)
        {
            (received, owed, notifications) = (new double[sites], new Baselines(groups: 1, sites), 0);
        }

        // Donors are drawn independently, so any run of them is a sample. Each day takes the next run.
        var days = PeriodDays - (day % PeriodDays);
        var size = (int)Math.Round(all * Math.Min(1, PlanSample.Rate(Timing.Fixed, k, all, days)));
        var run = Enumerable.Range(day * size % all, size).Select(donor => donor % all);
        int[] sample = [.. run.Where(donor => DaysUntilInvited(donor, day, days) < days)];
        var reached = sample.Zip(score(sample)).Where(donor => !donor.Second.Recipients.IsEmpty).ToList();
        var ahead = new MatchingProblem
        {
            Graph = DonationGraph.Of(sites, reached.ConvertAll(donor => donor.Second)),
            Days = days,
            K = k,
            Timing = Timing.Fixed,
            FirstDay = [.. reached.Select(donor => DaysUntilInvited(donor.First, day, days))],
            Probability = [.. Enumerable.Repeat(1.0, days * sites)],
            Multiplicity = size < all ? [.. reached.Select(_ => (double)all / size)] : null,
        };
        var soFar = new PeriodSoFar([.. received], owed.Rand, received.Sum(), notifications);
        var period = soFar.FollowedBy(ahead with { Normalization = Normalization.Exact(ahead) });
        var plan = Planner.Plan(spec, period.WithMargins(all, PeriodDays), new PlanOptions { WarmPrices = yesterday });
        yesterday = plan.Report?.Prices;
        return plan;
    }

    /// <summary>Enters a notification in the ledger.</summary>
    public void Add(in DonorDay donor, Invitation invitation)
    {
        received[invitation.Recipient] += invitation.Weight;
        owed.Add(donor, invitation.Candidates, group: 0, attempt: 1);
        notifications++;
    }

    /// <summary>To the donor's first turn that nothing bars, or at least <paramref name="days"/>.</summary>
    private int DaysUntilInvited(int donor, int day, int days)
    {
        var wait = world.DaysUntilDue(donor, day);
        while (wait < days && !blood.MayBeInvited(donor, day + wait))
        {
            wait += world.Options.K;
        }

        return wait;
    }
}
