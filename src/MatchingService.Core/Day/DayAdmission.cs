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

    /// <summary>For each arm and round, those whom it may notify.</summary>
    private readonly ISorter<PlaceInLine>[][] lines;
    private readonly (bool YieldsToCaps, bool IsLeftOut)[] marks;
    private readonly DonorOutcome[] outcomes;

    /// <summary>Whether a cap is why each donor is not notified so far. The day's end says which cap.</summary>
    private readonly bool[] awaitsRoom;

    /// <summary>Null unless an arm's policy is rounded.</summary>
    private readonly RoundedChoices? rounded;
    private int notified;

    /// <param name="armOf">A donor's arm, or <see cref="DueDonor.None"/>.</param>
    public DayAdmission(CappedDay day, SlotCalendar calendar, IReadOnlyList<ArmPolicy> arms, Func<DueDonor, int> armOf)
    {
        this.day = day;
        this.arms = arms;
        this.armOf = armOf;
        book = new SlotBook(calendar);
        rationing = [.. arms.Select(arm => arm.Policy.Ration(arm.PlanDay, book))];
        lines = [.. arms.Select(_ => Array.ConvertAll(Enum.GetValues<Round>(), _ => day.NewLine()))];
        marks = new (bool, bool)[day.DonorCount];
        outcomes = new DonorOutcome[day.DonorCount];
        awaitsRoom = new bool[day.DonorCount];
        rounded = arms.Any(arm => arm.Policy is RoundedPolicy)
            ? new(day.Chooser.Rounded, day.DonorCount, LeaveOut)
            : null;
    }

    private bool IsAtLimit => notified >= day.Chooser.DailyLimit;

    /// <summary>Gives a donor their place in the order. Threads may enter different donors at once.</summary>
    public void Enter(in ReadDonor entry)
    {
        var arm = armOf(entry.Due);
        if (arm == DueDonor.None)
        {
            return;
        }

        var donor = entry.SeenIn(book, arms[arm].PlanDay);
        if (donor.CountOpen() == 0)
        {
            var isFull = book.AnyOpen(donor.Recipients, donor.Dates);
            Settle(entry.Donor, isFull ? DonorOutcome.Full : DonorOutcome.NoOpenRecipient);
            return;
        }

        var rank = rationing[arm].Rank(donor);
        outcomes[entry.Donor] = DonorOutcome.HeldByPolicy;
        awaitsRoom[entry.Donor] = rank.First is not null || rank.YieldsToCaps;
        marks[entry.Donor].YieldsToCaps = rank.YieldsToCaps;
        Queue(lines[arm][(int)Round.First], entry, rank.First);
        Queue(lines[arm][(int)Round.Fill], entry, rank.Fill);
        if (rank.First is not null && arms[arm].Policy is RoundedPolicy policy)
        {
            rounded!.Enter(entry.Donor, day.Chooser.Split(entry.Due, donor, policy));
        }
    }

    /// <summary>Call it for each donor soon after they are entered, in the day's random order.</summary>
    public void AddInOrder(int donor) => rounded?.AddInOrder(donor);

    /// <summary>Notifies the donors who were entered.</summary>
    public Result Run(Action<DueDonor, Invitation> invite)
    {
        rounded?.Finish();
        var playing = arms.Select(
                (arm, index) =>
                    new ArmPace(
                        arm.Share,
                        new Draws(day.Chooser.Seed, (ulong)index, day.Chooser.DayNumber).Next(),
                        Notify(index, invite).GetEnumerator()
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

        return new Result(book, outcomes, limitBinds);
    }

    /// <summary>Plays an arm's two rounds, and pauses after each notification.</summary>
    private IEnumerable<int> Notify(int arm, Action<DueDonor, Invitation> invite)
    {
        foreach (var round in Enum.GetValues<Round>())
        {
            bool TakesPart(int donor) => awaitsRoom[donor] && !(round == Round.First && marks[donor].IsLeftOut);
            var line = lines[arm][(int)round].InOrder();
            using var queue = new DonorQueue(day, line.Where(place => TakesPart(place.Donor)));
            while (!queue.IsEmpty && book.HasRoom.Contains(true))
            {
                var entry = queue.Take();
                if (Ask(arm, round, queue, entry) is { } invitation)
                {
                    invite(entry.Due, invitation);
                    yield return entry.Donor;
                }
            }
        }
    }

    private static double? PriorityIn(Round round, Precedence rank) => round == Round.First ? rank.First : rank.Fill;

    private void Queue(ISorter<PlaceInLine> line, in ReadDonor entry, double? priority)
    {
        if (priority is not null)
        {
            var place = day.PlaceOf(entry.Donor, entry.Due.Key, priority.Value);
            lock (line)
            {
                line.Add(place);
            }
        }
    }

    /// <summary>Takes a donor whom the rounding gives no notification out of the first round.</summary>
    private void LeaveOut(int donor)
    {
        marks[donor].IsLeftOut = true;
        awaitsRoom[donor] = marks[donor].YieldsToCaps;
    }

    /// <returns>Null unless the donor is notified.</returns>
    private Invitation? Ask(int arm, Round round, DonorQueue queue, in ReadDonor entry)
    {
        var donor = entry.SeenIn(book, arms[arm].PlanDay);
        var candidates = donor.CountOpen();
        if (candidates == 0)
        {
            Settle(entry.Donor, DonorOutcome.Full);
            return null;
        }

        var lostOption = book.AnyHasFilled(donor.Recipients, donor.Dates);
        var planned = round == Round.First ? rounded?.IfOpen(entry.Donor, donor) : null;
        if (planned is null && (lostOption || round == Round.Fill))
        {
            var priority = PriorityIn(round, rationing[arm].Rank(donor));
            if (priority is null || queue.TryPutBack(entry, priority.Value))
            {
                return null;
            }
        }

        var draws = day.Chooser.DrawsOf(entry.Due, (int)round);
        var choice = planned
            ?? (
                round == Round.First ? arms[arm].Policy.Choose(donor, ref draws) : rationing[arm].Fill(donor, ref draws)
            );
        if (!choice.IsMatch)
        {
            if (!marks[entry.Donor].YieldsToCaps)
            {
                Settle(entry.Donor, lostOption ? DonorOutcome.Full : DonorOutcome.HeldByPolicy);
            }

            return null;
        }

        var dateDraw = day.Chooser.DateDrawOf(entry.Due);
        var invitation = Invitation.Of(entry.Donor, donor, choice, candidates, book, dateDraw);
        book.Take(invitation.Date, invitation.Recipient, invitation.Weight);
        var keptChances = round == Round.First && !lostOption && rationing[arm].KeepsChances(donor);
        notified++;
        Settle(entry.Donor, DonorOutcome.Notified);
        return keptChances ? invitation : invitation with { Propensity = null };
    }

    private void Settle(int donor, DonorOutcome outcome)
    {
        outcomes[donor] = outcome;
        awaitsRoom[donor] = false;
    }

    /// <param name="LimitBinds">If so, each choice also depended on coming early enough, and no propensity holds.</param>
    public sealed record Result(SlotBook Book, DonorOutcome[] Outcomes, bool LimitBinds);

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
