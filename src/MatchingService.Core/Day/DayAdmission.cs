using MatchingService.Core.Capacity;
using MatchingService.Core.Day.Rounding;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day;

/// <summary>
/// Holds the caps exactly. Donors are asked one at a time, and their policy sees only the recipients that still have
/// room. So a donor whose first choice is full gets their next. Arms alternate in proportion to their shares, so
/// none reaches the slots or the limit sooner than another.
/// </summary>
internal sealed class DayAdmission
{
    private readonly CappedDay day;
    private readonly IReadOnlyList<ArmPolicy> arms;
    private readonly Func<DueDonor, int> armOf;
    private readonly SlotBook book;
    private readonly Rationing[] rationing;
    private readonly Precedence[] ranks;
    private readonly DonorOutcome[] outcomes;

    /// <summary>Whether a cap is why each donor is not notified so far. The day's end says which cap.</summary>
    private readonly bool[] awaitsRoom;
    private readonly List<Invitation> invitations = [];

    /// <summary>Null unless an arm's policy is rounded.</summary>
    private readonly RoundedChoices? rounded;

    /// <param name="armOf">A donor's arm, or <see cref="DueDonor.None"/>.</param>
    public DayAdmission(CappedDay day, SlotCalendar calendar, IReadOnlyList<ArmPolicy> arms, Func<DueDonor, int> armOf)
    {
        this.day = day;
        this.arms = arms;
        this.armOf = armOf;
        book = new SlotBook(calendar);
        rationing = [.. arms.Select(arm => arm.Policy.Ration(arm.PlanDay, book))];
        ranks = new Precedence[day.Donors.Count];
        outcomes = new DonorOutcome[day.Donors.Count];
        awaitsRoom = new bool[day.Donors.Count];
        rounded = arms.Any(arm => arm.Policy is RoundedPolicy) ? new(day.Chooser, day.Donors.Count, LeaveOut) : null;
    }

    private bool IsAtLimit => invitations.Count >= day.Chooser.DailyLimit;

    /// <summary>Gives a donor their place in the order. Threads may enter different donors at once.</summary>
    public void Enter(in ReadDonor entry)
    {
        var arm = armOf(day.Donors[entry.Donor]);
        if (arm == DueDonor.None)
        {
            return;
        }

        var donor = day.AsSeenIn(book, entry, arms[arm].PlanDay);
        if (donor.CountOpen() == 0)
        {
            var isFull = book.AnyOpen(donor.Recipients, donor.Dates);
            Settle(entry.Donor, isFull ? DonorOutcome.Full : DonorOutcome.NoOpenRecipient);
            return;
        }

        var rank = ranks[entry.Donor] = rationing[arm].Rank(donor);
        outcomes[entry.Donor] = DonorOutcome.HeldByPolicy;
        awaitsRoom[entry.Donor] = rank.First is not null || rank.YieldsToCaps;
        if (rank.First is not null && arms[arm].Policy is RoundedPolicy policy)
        {
            rounded!.Enter(entry.Donor, day.Chooser.Split(day.Donors[entry.Donor], donor, policy));
        }
    }

    /// <summary>Call it for each donor soon after they are entered, in the day's random order.</summary>
    public void AddInOrder(int donor) => rounded?.AddInOrder(donor);

    /// <summary>Notifies the donors who were entered.</summary>
    public AdmittedDay Run()
    {
        rounded?.Finish();
        var playing = arms.Select(
                (arm, index) =>
                    new ArmPace(
                        arm.Share,
                        new Draws(day.Chooser.Seed, (ulong)index, day.Chooser.DayNumber).Next(),
                        Notify(index).GetEnumerator()
                    )
            )
            .ToList();
        while (playing.Count > 0 && !IsAtLimit)
        {
            var next = playing.MinBy(arm => arm.Sent / arm.Share)!;
            next.Sent++;
            if (!next.Notifications.MoveNext())
            {
                playing.Remove(next);
            }
        }

        playing.ForEach(arm => arm.Notifications.Dispose());
        var limitBinds = IsAtLimit && awaitsRoom.Contains(true);
        foreach (var donor in Enumerable.Range(0, outcomes.Length).Where(donor => awaitsRoom[donor]))
        {
            outcomes[donor] = IsAtLimit ? DonorOutcome.DailyLimit : DonorOutcome.Full;
        }

        // Under a binding limit, each choice also depended on coming early enough.
        return new AdmittedDay(
            limitBinds ? invitations.ConvertAll(invitation => invitation with { Propensity = null }) : invitations,
            book,
            outcomes
        );
    }

    /// <summary>Plays an arm's two rounds, and pauses after each notification.</summary>
    private IEnumerable<int> Notify(int arm)
    {
        foreach (var round in Enum.GetValues<Round>())
        {
            var entrants = day.RandomOrder.Where(donor =>
                armOf(day.Donors[donor]) == arm && awaitsRoom[donor] && PriorityIn(round, ranks[donor]) is not null
            );
            using var queue = new DonorQueue(day, donor => PriorityIn(round, ranks[donor])!.Value, entrants);
            while (!queue.IsEmpty && book.HasRoom.Contains(true))
            {
                var entry = queue.Take();
                if (Ask(arm, round, queue, entry))
                {
                    yield return entry.Donor;
                }
            }
        }
    }

    private static double? PriorityIn(Round round, Precedence rank) => round == Round.First ? rank.First : rank.Fill;

    /// <summary>Takes a donor whom the rounding gives no notification out of the first round.</summary>
    private void LeaveOut(int donor)
    {
        ranks[donor] = ranks[donor] with { First = null };
        awaitsRoom[donor] = ranks[donor].YieldsToCaps;
    }

    /// <returns>Whether the donor is notified.</returns>
    private bool Ask(int arm, Round round, DonorQueue queue, in ReadDonor entry)
    {
        var donor = day.AsSeenIn(book, entry, arms[arm].PlanDay);
        var candidates = donor.CountOpen();
        if (candidates == 0)
        {
            Settle(entry.Donor, DonorOutcome.Full);
            return false;
        }

        var lostOption = book.AnyHasFilled(donor.Recipients, donor.Dates);
        var planned = round == Round.First ? rounded?.IfOpen(entry.Donor, donor) : null;
        if (planned is null && (lostOption || round == Round.Fill))
        {
            var priority = PriorityIn(round, rationing[arm].Rank(donor));
            if (priority is null || queue.TryPutBack(entry, priority.Value))
            {
                return false;
            }
        }

        var draws = day.Chooser.DrawsOf(day.Donors[entry.Donor], (int)round);
        var choice = planned
            ?? (
                round == Round.First ? arms[arm].Policy.Choose(donor, ref draws) : rationing[arm].Fill(donor, ref draws)
            );
        if (!choice.IsMatch)
        {
            if (!ranks[entry.Donor].YieldsToCaps)
            {
                Settle(entry.Donor, lostOption ? DonorOutcome.Full : DonorOutcome.HeldByPolicy);
            }

            return false;
        }

        var dateDraw = day.Chooser.DateDrawOf(day.Donors[entry.Donor]);
        var invitation = Invitation.Of(entry.Donor, donor, choice, candidates, book, dateDraw);
        book.Take(invitation.Date, invitation.Recipient, invitation.Weight);
        var keptChances = round == Round.First && !lostOption && rationing[arm].KeepsChances(donor);
        invitations.Add(keptChances ? invitation : invitation with { Propensity = null });
        Settle(entry.Donor, DonorOutcome.Notified);
        return true;
    }

    private void Settle(int donor, DonorOutcome outcome)
    {
        outcomes[donor] = outcome;
        awaitsRoom[donor] = false;
    }

    private enum Round
    {
        First,
        Fill,
    }

    /// <param name="lead">A random part of a notification, so that no arm always gets the last notification.</param>
    private sealed class ArmPace(double share, double lead, IEnumerator<int> notifications)
    {
        public double Share => share;

        public double Sent { get; set; } = lead;

        public IEnumerator<int> Notifications => notifications;
    }
}
