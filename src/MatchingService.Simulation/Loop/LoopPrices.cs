using MatchingService.Core;
using MatchingService.Core.Day;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Core.Supply.Need;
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
    private double[] owed = [];
    private long notifications;
    private double[]? yesterday;

    private PeriodSoFar SoFar => new([.. received], owed, received.Sum(), notifications);

    public PeriodSoFar SoFarOn(int day)
    {
        StartDay(day);
        return SoFar;
    }

    private void StartDay(int day)
    {
        if (day % PeriodDays == 0)
        {
            (received, owed, notifications) = (new double[world.Sites.Count], new double[world.Sites.Count], 0);
        }
    }

    /// <param name="score">Gives the edges of some of the city's donors.</param>
    public Plan Plan(int day, Func<int[], DonorEdges[]> score)
    {
        StartDay(day);
        var (k, all) = (world.Options.K, world.Donors.Count);

        // Donors are drawn independently, so any run of them is a sample. Each day takes the next run.
        var days = PeriodDays - (day % PeriodDays);
        var size = (int)Math.Round(all * Math.Min(1, PlanSample.Rate(Timing.Fixed, k, all, days)));
        var run = Enumerable.Range(day * size % all, size).Select(donor => donor % all);
        int[] sample = [.. run.Where(donor => DaysUntilInvited(donor, day) < days)];
        var reached = sample.Zip(score(sample)).Where(donor => !donor.Second.Recipients.IsEmpty).ToList();
        var ahead = ProblemOf(days, reached.ConvertAll(donor => donor.Second)) with
        {
            FirstDay = [.. reached.Select(donor => DaysUntilInvited(donor.First, day))],
            Multiplicity = size < all ? [.. reached.Select(_ => (double)all / size)] : null,
        };
        return Plan(ahead with { Normalization = Normalization.Exact(ahead) }, isSampled: true);
    }

    /// <summary>The same under <c>volume: needed</c>.</summary>
    public Plan Plan(int day, LoopPool pool)
    {
        var days = PeriodDays - (day % PeriodDays);
        var standIns = pool.Gate.StandInsFor(days, PlanSample.UsualSize);
        var ahead = ProblemOf(days, standIns.ConvertAll(one => pool.Edges[one.Entry.Donor.Number])) with
        {
            FirstDay = [.. standIns.Select(one => one.Day)],
            Cadences = [.. standIns.Select(_ => StandIn.Once)],
            Multiplicity = [.. standIns.Select(one => one.Multiplicity)],
        };
        var rand = ahead with { FirstDay = [.. standIns.Select(one => one.RandDay)] };
        return Plan(ahead with { Normalization = Normalization.Exact(rand) }, isSampled: false);
    }

    /// <summary>Enters a day in the ledger.</summary>
    /// <param name="shares">What each site is owed for it.</param>
    public void Add(IReadOnlyList<Invitation> invitations, double[] shares)
    {
        foreach (var invitation in invitations)
        {
            received[invitation.Recipient] += invitation.Weight;
        }

        owed = [.. owed.Zip(shares, (before, today) => before + today)];
        notifications += invitations.Count;
    }

    private MatchingProblem ProblemOf(int days, List<DonorEdges> donors) =>
        new()
        {
            Graph = DonationGraph.Of(world.Sites.Count, donors),
            Days = days,
            K = world.Options.K,
            Timing = Timing.Fixed,
            FirstDay = [],
            Probability = [.. Enumerable.Repeat(1.0, days * world.Sites.Count)],
        };

    private Plan Plan(MatchingProblem ahead, bool isSampled)
    {
        var period = SoFar.FollowedBy(ahead);
        var plan = Planner.Plan(
            spec,
            isSampled ? period.WithMargins(world.Donors.Count, PeriodDays) : period.WithRoundingMargins(),
            new PlanOptions { WarmPrices = yesterday }
        );
        yesterday = plan.Report?.Prices;
        return plan;
    }

    /// <summary>To the donor's first turn that nothing bars, or at least a period.</summary>
    public int DaysUntilInvited(int donor, int day)
    {
        var wait = world.DaysUntilDue(donor, day);
        while (wait < PeriodDays && !blood.MayBeInvited(donor, day + wait))
        {
            wait += world.Options.K;
        }

        return wait;
    }
}
