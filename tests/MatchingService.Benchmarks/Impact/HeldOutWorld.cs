using MatchingService.Core.Impact;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Benchmarks.Impact;

/// <param name="LaterShare">The share of the second half; null for the same.</param>
/// <param name="HasChurn">A fifth of the donors join late, and each message has 0.4% of donors erased, who go on giving unseen.</param>
internal sealed record HoldoutCase(
    string Name,
    WorldOptions Options,
    double Share,
    double? LaterShare = null,
    bool HasChurn = false
)
{
    public bool MessagesWork { get; init; } = true;
}

/// <summary>Half a year of a simulated blood service with a holdout, in memory, counted as the service counts it.</summary>
internal sealed class HeldOutWorld
{
    public const int Days = 182;

    private const double ErasureRate = 0.004;
    private const int CreditDays = 9;

    private readonly BloodService blood;
    private readonly WorldOptions options;
    private readonly int[] groups;
    private readonly int[] joinsOn;
    private readonly int[] erasedOn;
    private readonly List<InvitingDay> runs = [];
    private readonly List<GroupDay> counts = [];

    public HeldOutWorld(HoldoutCase played, int seed)
    {
        options = played.Options with { Seed = (ulong)seed };
        blood = new(World.Generate(options));
        var random = new Random(seed);
        groups = [.. blood.World.Donors.Select(donor => Holdout.GroupOf($"region-{seed}", donor.Id))];
        joinsOn = [.. groups.Select(_ => played.HasChurn && random.NextDouble() < 0.2 ? random.Next(Days) : -1)];
        erasedOn = [.. groups.Select(_ => int.MaxValue)];
        counts.AddRange(groups.Select((_, donor) => On(donor, joinsOn[donor]) with { Entered = 1 }));
        counts.AddRange(
            blood
                .Past.Donations.Where(one => one.Day >= -TrialDays.PriorDays)
                .Select(one => On(one.Donor, -1) with { Prior = 1 })
        );
        var toldOn = Array.ConvertAll(groups, _ => -Days);
        while (blood.Today < Days)
        {
            var share = blood.Today < Days / 2 ? played.Share : played.LaterShare ?? played.Share;
            var invited = Invite(share, played.MessagesWork ? null : 0);
            foreach (var donor in invited)
            {
                toldOn[donor] = blood.Today;
                if (played.HasChurn && random.NextDouble() < ErasureRate)
                {
                    erasedOn[donor] = blood.Today;
                    counts.Add(On(donor, blood.Today) with { Departed = 1 });
                }
            }

            runs.Add(new(options.DateOf(blood.Today), share, invited.Count));
            counts.AddRange(
                from gift in blood.EndDay().Donations
                where IsStored(gift.Donor, gift.Day)
                select On(gift.Donor, gift.Day) with
                {
                    Donations = 1,
                    Uncredited = gift.Day - toldOn[gift.Donor] > CreditDays ? 1 : 0,
                }
            );
        }
    }

    /// <summary>Truth: the donations that messages caused in the donors who were never held out, seen or not.</summary>
    public int Caused()
    {
        var silent = new BloodService(blood.World);
        var most = Holdout.GroupsIn(runs.Max(run => run.Share));
        int Given(DayReport report) => report.Donations.Count(gift => groups[gift.Donor] >= most);
        return blood.Reports.Sum(report => Given(report) - Given(silent.EndDay()));
    }

    public Effect Estimate(bool usesPrior)
    {
        var days = new TrialDays(options.Start, options.Start, options.DateOf(Days - 1));
        var known = usesPrior ? counts : counts.ConvertAll(count => count with { Prior = 0 });
        var open = blood.Messages.Select(message => options.DateOf(message.VisitDay)).ToHashSet();
        return new DonationLog(known, days, open).Fault(days.To) is { } fault
            ? Effect.None(fault)
            : new HoldoutTrial(known, days, runs, idleShare: 0).Effect;
    }

    private bool IsStored(int donor, int day) => day >= joinsOn[donor] && day <= erasedOn[donor];

    private GroupDay On(int donor, int day) => new(0, groups[donor], options.DateOf(day));

    private List<int> Invite(double share, double? chance)
    {
        var (today, visitDay) = (blood.Today, blood.Today + 2);
        var invited = new List<int>();
        for (var donor = 0; donor < groups.Length; donor++)
        {
            if (
                blood.World.DaysUntilDue(donor, today) == 0
                && groups[donor] >= Holdout.GroupsIn(share)
                && IsStored(donor, today)
                && blood.MayBeInvited(donor, visitDay)
                && blood.World.OpenSites(donor, visitDay).Any()
            )
            {
                blood.Send(donor, blood.World.BestSite(donor, visitDay), visitDay, chance);
                invited.Add(donor);
            }
        }

        return invited;
    }
}
