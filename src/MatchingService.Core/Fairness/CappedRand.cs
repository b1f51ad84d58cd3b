using System.Runtime.CompilerServices;
using MatchingService.Core.Capacity;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Fairness;

/// <summary>
/// What <c>rand</c> matches to each recipient under slots and a daily limit. No closed form exists, so each donor is
/// divided among their recipients and a recipient closes when its room is gone. That is exact where no slot binds, and
/// its error shrinks as a date takes more notifications.
/// </summary>
internal sealed class CappedRand
{
    /// <summary>How often a day offers what is left of its limit to the donors who are left.</summary>
    private const int LastRounds = 4;

    // Who comes before a recipient closes is luck. A small problem averages it out, by asking each donor in slices.
    private const int MostSlices = 16;
    private const long EdgeDaysInAllSlices = 1_000_000;
    private const double NegligibleShare = 1e-4;

    private readonly MatchingProblem problem;
    private readonly int recipients;
    private readonly int slices;
    private readonly double[] received;
    private readonly double[] chances;

    /// <summary>A ring of days: how many of each donor's real donors come free on each.</summary>
    private readonly double[] comingFree;

    /// <summary>How many of each donor's real donors are free today and not yet notified.</summary>
    private readonly double[] free;

    /// <summary>How many of those have not been asked today.</summary>
    private readonly double[] unasked;
    private readonly int[] due;

    /// <summary>The expected weight that each date can still take, laid out like the calendar.</summary>
    private readonly double[] dateRoom;
    private readonly double[] roomToday;
    private readonly double[] openToday;

    private CappedRand(MatchingProblem problem)
    {
        this.problem = problem;
        var donors = problem.Graph.DonorCount;
        recipients = problem.Graph.RecipientCount;
        slices = problem.Calendar is null
            ? 1
            : (int)Math.Clamp(EdgeDaysInAllSlices / (problem.CountEdgeDays() + 1), 1, MostSlices);
        received = new double[recipients];
        chances = new double[recipients];
        roomToday = new double[recipients];
        openToday = new double[recipients];
        unasked = new double[donors];
        due = new int[donors];
        comingFree = new double[donors * problem.LongestGap];
        free = new double[donors];
        dateRoom = problem.Calendar is { } calendar
            ?
            [
                .. calendar.Chance.Select(
                    (chance, at) => chance > 0 ? chance * calendar.WeightToFill(at / recipients, at % recipients) : 0
                ),
            ]
            : [];
    }

    /// <summary>m_v over the problem's own days. Without caps it is <see cref="Normalization.Exact"/>.</summary>
    public static double[] Weights(MatchingProblem problem)
    {
        if (!problem.HasCaps)
        {
            return Normalization.Exact(problem);
        }

        var rand = new CappedRand(Shuffled(problem));
        for (var day = 0; day < problem.Days; day++)
        {
            rand.Play(day);
        }

        return rand.received;
    }

    /// <summary>The donors in a random order, since their own may follow where they live. Each day reads them in it.</summary>
    private static MatchingProblem Shuffled(MatchingProblem problem)
    {
        int[] order = [.. Enumerable.Range(0, problem.Graph.DonorCount)];
        Array.Sort(Array.ConvertAll(order, donor => new Draws(seed: 0, (ulong)donor, day: 0).Next()), order);
        T[]? InOrder<T>(T[]? all) => all is null ? null : Array.ConvertAll(order, donor => all[donor]);
        return problem with
        {
            Graph = problem.Graph.InOrder(order),
            FirstDay = InOrder(problem.FirstDay)!,
            Cadences = InOrder(problem.Cadences),
            Multiplicity = InOrder(problem.Multiplicity),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Play(int day)
    {
        var left = ListDue(day);
        OpenDay(day);
        double[] before = [.. received];
        var limit = problem.DailyLimit ?? double.PositiveInfinity;
        for (
            var round = 0;
            round < slices - 1 + LastRounds && limit > NegligibleShare * (problem.DailyLimit ?? 0);
            round++
        )
        {
            var (kept, allUnasked) = (0, 0.0);
            foreach (var donor in left)
            {
                if (unasked[donor] > NegligibleShare * Multiplicity(donor) && AnyOpen(donor))
                {
                    left[kept++] = donor;
                    allUnasked += unasked[donor];
                }
            }

            left = left[..kept];
            left.Reverse();
            var share = Math.Min(1, limit / allUnasked) / Math.Max(1, slices - round);
            foreach (var donor in left)
            {
                var asked = share * unasked[donor];
                var (notified, turnedAway) = Offer(donor, day, asked);
                unasked[donor] -= asked - turnedAway;
                free[donor] -= notified;
                ComingFree(donor, day + problem.GapOf(donor)) += notified;
                limit -= notified;
            }
        }

        for (var recipient = 0; recipient < recipients; recipient++)
        {
            FillDates(day, recipient, received[recipient] - before[recipient]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> ListDue(int day)
    {
        var count = 0;
        for (var donor = 0; donor < due.Length; donor++)
        {
            var sinceFirst = day - problem.FirstDay[donor];
            if (sinceFirst >= 0 && sinceFirst % problem.StepOf(donor) == 0)
            {
                ref var coming = ref ComingFree(donor, day);
                unasked[donor] = free[donor] += sinceFirst == 0 ? Multiplicity(donor) : coming;
                coming = 0;
                due[count] = donor;
                count += problem.CadenceOf(donor).IsOff(day) ? 0 : 1;
            }
        }

        return due.AsSpan(0, count);
    }

    private ref double ComingFree(int donor, int day) =>
        ref comingFree[(day % problem.LongestGap * free.Length) + donor];

    private double Multiplicity(int donor) => problem.Multiplicity?[donor] ?? 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AnyOpen(int donor)
    {
        foreach (var recipient in problem.Graph.Recipients(donor))
        {
            if (openToday[recipient] > 0)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Offered Offer(int donor, int day, double asked)
    {
        var edges = problem.Graph.Recipients(donor);
        var weights = problem.Graph.Weights(donor, day);
        var noneOpen = Normalization.RandChances(edges, openToday, chances);
        var turnedAway = 0.0;
        for (var edge = 0; edge < edges.Length; edge++)
        {
            var recipient = edges[edge];
            var weight = asked * chances[edge] * weights[edge];
            if (weight > roomToday[recipient])
            {
                turnedAway += (weight - roomToday[recipient]) / weights[edge];
                weight = roomToday[recipient];
                openToday[recipient] = 0;
            }

            roomToday[recipient] -= weight;
            received[recipient] += weight;
        }

        return new Offered((asked * (1 - noneOpen)) - turnedAway, turnedAway);
    }

    /// <summary>Sets each recipient's chance of being a candidate, and its room over the day's dates.</summary>
    private void OpenDay(int day)
    {
        problem.ProbabilityOn(day).CopyTo(openToday);
        Array.Fill(roomToday, double.PositiveInfinity);
        if (problem.Calendar is not { } calendar)
        {
            return;
        }

        for (var recipient = 0; recipient < recipients; recipient++)
        {
            var inSlots = 0.0;
            var noneUnlimited = 1.0;
            for (var date = day; date < day + calendar.VisitDays; date++)
            {
                var chance = calendar.UsableChance(day, date, recipient);
                var room = dateRoom[calendar.At(date, recipient)];
                inSlots += chance > 0 && double.IsFinite(room) ? room : 0;
                noneUnlimited *= double.IsFinite(room) ? 1 : 1 - chance;
            }

            // A date without slots that is not sure to be open counts once the slots are gone.
            if (noneUnlimited > 0 && inSlots > SlotCalendar.LeastRoom)
            {
                roomToday[recipient] = inSlots;
            }
            else
            {
                openToday[recipient] = 1 - noneUnlimited;
            }
        }
    }

    private void FillDates(int day, int recipient, double weight)
    {
        for (var date = day; problem.Calendar is { } calendar && date < day + calendar.VisitDays; date++)
        {
            var chance = calendar.UsableChance(day, date, recipient);
            ref var room = ref dateRoom[calendar.At(date, recipient)];
            var taken = chance == 1 || (chance > 0 && double.IsFinite(room)) ? Math.Min(weight, room) : 0;
            room -= taken;
            weight -= taken;
        }
    }

    private readonly record struct Offered(double Notified, double TurnedAway);
}
