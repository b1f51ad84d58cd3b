using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day;

/// <summary>
/// Makes one day's choices, for the service and the simulators alike. Without caps no donor's choice bears on
/// another's, so each is asked alone. Under slots or a daily limit they compete, in a <see cref="CappedDay"/>.
/// </summary>
/// <param name="Calendar">Today is its day 0.</param>
/// <param name="DayNumber">The day that <see cref="Draws"/> are made for.</param>
internal sealed record Chooser(ArmPolicy[] Arms, SlotCalendar Calendar, int? DailyLimit, ulong Seed, int DayNumber)
{
    /// <summary>Keeps a date's draw apart from those that choose a recipient.</summary>
    private const ulong DateSalt = 0x64617465;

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
        for (var place = 0; place < donors.Count; place++)
        {
            var donor = donors[place];
            var seen = See(donor, edgesOf(place));
            if (InviteAlone(place, donor, seen, seen.CountOpen()) is { } invitation)
            {
                invitations.Add(invitation);
            }
        }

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

    /// <summary>One donor's choice on a day without caps, for a caller that streams them. It allocates nothing.</summary>
    /// <param name="open">How many of their recipients are open.</param>
    public Invitation? InviteAlone(int place, in DueDonor donor, in DonorDay seen, int open)
    {
        var draws = DrawsOf(donor);
        var choice = open > 0 && ArmOf(donor) is { } arm ? arm.Policy.Choose(seen, ref draws) : Choice.None;
        return choice.IsMatch ? Invitation.Of(place, seen, choice, open, morning, DateDrawOf(donor)) : null;
    }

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
