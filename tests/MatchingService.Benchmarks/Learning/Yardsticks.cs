using MatchingService.Core;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Benchmarks.Learning;

/// <summary>
/// The true expected bookings of some days' messages, beside other ways to notify the same donors on the same days.
/// </summary>
internal sealed class Yardsticks
{
    private readonly World world;
    private readonly SentMessage[] messages;
    private readonly ILookup<int, HiddenDonation> donations;

    /// <param name="historyDays">How much of the log of donations the service was given.</param>
    public Yardsticks(BloodService blood, int firstDay, int days, int historyDays = PastReport.Days)
    {
        world = blood.World;
        messages = [.. blood.Messages.Where(one => one.Day >= firstDay && one.Day < firstDay + days)];
        donations = blood
            .Past.Donations.Where(one => one.Day >= -historyDays)
            .Concat(blood.Reports.SelectMany(report => report.Donations))
            .ToLookup(one => one.Donor);
    }

    public double Chosen => messages.Sum(one => one.Gain.Chosen);

    /// <summary>Had each named the site that <c>usual</c> would have, by what the service knew that morning.</summary>
    public double OfUsual => messages.Sum(one => At(one, UsualSiteFor(one)));

    /// <summary>The least that any bank got, over what <c>rand</c> would have given it. Small ones are left out.</summary>
    public double Floor
    {
        get
        {
            var problem = Problem();
            var got = messages.ToLookup(one => one.Site, one => one.Gain.Chosen);
            var small = new SmallRecipients(ExpectedWeights.OfOneRandNotification(problem));
            return problem
                .Normalization.Index()
                .Where(owed => !small.Includes(owed.Item))
                .Min(owed => got[owed.Index].Sum() / owed.Item);
        }
    }

    /// <summary>The plan of one who knows every true chance.</summary>
    public double OfBestPlan(PolicySpec spec) =>
        Planner.Plan(spec, Problem(), new PlanOptions()).Report!.ExpectedWeights!.Sum();

    private double At(SentMessage message, int site) =>
        message.Gain.Chosen * world.Chance(message.Donor, site) / world.Chance(message.Donor, message.Site);

    private int UsualSiteFor(SentMessage message)
    {
        string[] gaveAt =
        [
            .. donations[message.Donor].Where(one => one.Day < message.Day).Select(one => world.Sites[one.Site].Id),
        ];
        var usual = UsualSite.Of(homeRecipientId: null, gaveAt);
        return world
            .OpenSites(message.Donor, message.Day)
            .MinBy(site => world.Sites[site].Id == usual ? -1 : world.DistanceKm(message.Donor, site));
    }

    private MatchingProblem Problem()
    {
        DonorEdges EdgesOf(SentMessage message)
        {
            int[] sites = [.. world.OpenSites(message.Donor, message.Day)];
            return new(sites, Array.ConvertAll(sites, site => At(message, site)));
        }

        DonorEdges[] donors = [.. messages.Where(one => one.Gain.Chosen > 0).Select(EdgesOf)];
        var problem = new MatchingProblem
        {
            Graph = DonationGraph.Of(world.Sites.Count, donors),
            Days = 1,
            K = 1,
            Timing = Timing.Fixed,
            FirstDay = new int[donors.Length],
            Probability = [.. world.Sites.Select(_ => 1.0)],
        };
        return problem with { Normalization = Normalization.Exact(problem) };
    }
}
