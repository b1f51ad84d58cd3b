using MatchingService.Core.Capacity;
using MatchingService.Core.Day.Rounding;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day;

/// <summary>
/// Makes one day's choices, for the service and the simulators alike. Without caps each donor is asked alone,
/// and those whom a policy splits are then rounded together. Under slots or a daily limit they compete, in a
/// <see cref="CappedDay"/>.
/// </summary>
/// <param name="Calendar">Today is its day 0.</param>
/// <param name="DayNumber">The day that <see cref="Draws"/> are made for.</param>
internal sealed record Chooser(ArmPolicy[] Arms, SlotCalendar Calendar, int? DailyLimit, ulong Seed, int DayNumber)
{
    /// <summary>Keeps a date's draw apart from those that choose a recipient.</summary>
    private const ulong DateSalt = 0x64617465;

    private const ulong SplitSalt = 0x73706C6974;

    /// <summary>The dates before any of today's notifications. They are only read, so threads may share them.</summary>
    private readonly SlotBook morning = new(Calendar);

    public bool HasCaps { get; } = DailyLimit is not null || Calendar.OfFirstDay().HasSlots;

    /// <summary>The whole day, for a caller that holds all of its donors.</summary>
    public ChosenDay Play(IReadOnlyList<DueDonor> donors, Func<int, DonorEdges> edgesOf)
    {
        if (HasCaps)
        {
            return new CappedDay(this, donors, edgesOf).Play();
        }

        var invitations = new List<Invitation>(donors.Count);
        var divided = new List<(int Place, SplitDonor Split)>();
        for (var place = 0; place < donors.Count; place++)
        {
            var donor = donors[place];
            var seen = See(donor, edgesOf(place));
            var open = seen.CountOpen();
            var choice = ChooseAlone(donor, seen, open, out var split);
            if (split is not null)
            {
                divided.Add((place, split.Value));
            }
            else if (choice.IsMatch)
            {
                invitations.Add(Invite(place, donor, seen, choice, open));
            }
        }

        var rounding = new DayRounding<(int Place, SplitDonor Split)>(Rounded, (one, option) =>
        {
            if (one.Split.Options[option] is { IsMatch: true } taken)
            {
                var seen = See(donors[one.Place], edgesOf(one.Place));
                invitations.Add(Invite(one.Place, donors[one.Place], seen, taken.Choice, seen.CountOpen()));
            }
        });
        foreach (var one in divided.OrderBy(one => one.Split.Order))
        {
            rounding.Add(one, one.Split);
        }

        rounding.Finish();
        invitations.Sort((one, other) => one.Donor.CompareTo(other.Donor));
        return new ChosenDay(invitations, morning);
    }

    /// <summary>The donor as their policy sees them before anyone is notified.</summary>
    public DonorDay See(
        in DueDonor donor,
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> distancesKm
    ) => donor.SeenIn(morning, ArmOf(donor)?.PlanDay ?? 0, recipients, weights, distancesKm);

    public DonorDay See(in DueDonor donor, DonorEdges edges) =>
        See(donor, edges.Recipients.Span, edges.Weights.Span, edges.DistancesKm.Span);

    /// <summary>One donor's choice on a day without caps, for a caller that streams them.</summary>
    /// <param name="open">How many of their recipients are open.</param>
    /// <param name="divided">
    /// Set in place of a choice where the policy divides the donor. Such donors go to a <see cref="DayRounding{T}"/>, in
    /// their <see cref="SplitDonor.Order"/>.
    /// </param>
    public Choice ChooseAlone(in DueDonor donor, in DonorDay seen, int open, out SplitDonor? divided)
    {
        divided = null;
        if (open == 0 || ArmOf(donor) is not { } arm)
        {
            return Choice.None;
        }

        if (arm.Policy is not RoundedPolicy rounded)
        {
            var draws = DrawsOf(donor);
            return arm.Policy.Choose(seen, ref draws);
        }

        var split = Split(donor, seen, rounded);
        divided = split.Options.Length > 1 ? split : null;
        return divided is null ? split.Options[0].Choice : Choice.None;
    }

    public RoundedDay Rounded => new(Arms.Length, Calendar.Recipients, Seed, DayNumber);

    /// <summary>A choice on a day without caps, with its date.</summary>
    public Invitation Invite(int place, in DueDonor donor, in DonorDay seen, Choice choice, int open) =>
        Invitation.Of(place, seen, choice, open, morning, DateDrawOf(donor));

    public SplitDonor Split(in DueDonor donor, in DonorDay seen, RoundedPolicy policy) =>
        SplitDonor.Of(donor.Key, donor.Arm, policy, seen, new Draws(Seed ^ SplitSalt, donor.Key, DayNumber).Next());

    /// <summary>The first round's are the same with caps and without, so a cap that is not reached changes no draw.</summary>
    public Draws DrawsOf(in DueDonor donor, int round = 0) => new(Seed + (ulong)round, donor.Key, DayNumber);

    /// <summary>A donor's draw for <see cref="SlotBook.DateFor"/>.</summary>
    public static double DateDraw(ulong seed, ulong donor, int day) => new Draws(seed ^ DateSalt, donor, day).Next();

    public double DateDrawOf(in DueDonor donor) => DateDraw(Seed, donor.Key, DayNumber);

    private ArmPolicy? ArmOf(in DueDonor donor) => donor.Arm == DueDonor.None ? null : Arms[donor.Arm];
}

/// <param name="PlanDay">Days since the first day of the policy's plan.</param>
/// <param name="Share">The arm's share of the donors, which is also its share of a limit.</param>
internal sealed record ArmPolicy(Policy Policy, int PlanDay = 0, double Share = 1);
