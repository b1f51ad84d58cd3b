using MatchingService.Core.Graphs;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Benchmarks.Needed;

/// <summary>
/// A rule that services use today, played in memory. It tells donors of their usual site, or else their nearest, with the
/// service's notice and bars. Its days of stock rest on the true past demand, which no shortage has cut.
/// </summary>
/// <param name="UnderDays">It asks a group while its stock is under this. Infinity asks everybody.</param>
/// <param name="AtOnce">Whether it asks all who are past their gap, and not only those whose turn it is.</param>
internal sealed record PlainRule(double UnderDays, bool AtOnce = false)
{
    private const int NoticeDays = 2,
        VisitDays = 7;

    public WorldTotals Play(World world, int days)
    {
        var blood = new BloodService(world);
        var daily = blood.Past.Flows.Where(flow => flow.Day >= -365).ToLookup(flow => flow.Group, flow => flow.Issued);
        double[] least = [.. daily.OrderBy(group => group.Key).Select(issued => UnderDays * issued.Average())];
        var gaveAt = world.Donors.Select(_ => new List<string>()).ToArray();
        void Log(IEnumerable<HiddenDonation> donations)
        {
            foreach (var donation in donations)
            {
                gaveAt[donation.Donor].Add(world.Sites[donation.Site].Id);
            }
        }

        Log(blood.Past.Donations);
        int[] freeOn = [.. world.Donors.Select(donor => donor.FirstDay)];
        for (var day = 0; day < days; day++)
        {
            var stock = blood.Stock;
            for (var donor = 0; donor < freeOn.Length; donor++)
            {
                var group = (int)world.Donors[donor].Group;
                var isDue = AtOnce ? day >= freeOn[donor] : world.DaysUntilDue(donor, day) == 0;
                if (isDue && stock[group] < least[group] && Invite(blood, donor, gaveAt[donor]))
                {
                    freeOn[donor] = day + world.Options.K;
                }
            }

            Log(blood.EndDay().Donations);
        }

        return blood.Totals();
    }

    public override string ToString() =>
        double.IsFinite(UnderDays) ? $"under {UnderDays} days, {(AtOnce ? "at once" : "in turn")}" : "everybody";

    private static bool Invite(BloodService blood, int donor, List<string> gaveAt)
    {
        var (world, first) = (blood.World, blood.Today + NoticeDays);
        if (!blood.MayBeInvited(donor, first + VisitDays - 1))
        {
            return false;
        }

        var usual = UsualSite.Of(homeRecipientId: null, [.. gaveAt]);
        var sites = world
            .OpenSites(donor, blood.Today)
            .OrderBy(site => (world.Sites[site].Id != usual, world.DistanceKm(donor, site)));
        var free = Enumerable.Range(first, VisitDays).First(day => blood.MayBeInvited(donor, day));
        foreach (var site in sites)
        {
            if (blood.FirstOpen(site, free) is { } date && date < first + VisitDays)
            {
                blood.Send(donor, site, date);
                return true;
            }
        }

        return false;
    }
}
