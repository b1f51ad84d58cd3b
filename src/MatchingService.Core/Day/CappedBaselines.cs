using System.Runtime.CompilerServices;
using MatchingService.Core.Capacity;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day;

/// <summary>
/// What <c>rand</c> and <c>max</c> would have matched today under the same caps. Each has a calendar of its own, filled
/// by its own earlier days. Otherwise a date that we fill slowly would be owed its free slots on every day.
/// </summary>
internal sealed class CappedBaselines
{
    /// <summary>A day with no more edges than this keeps them, and works <c>rand</c> out more finely.</summary>
    private const int MostEdgesKept = 250_000;

    private readonly CappedDay day;
    private readonly int recipients;
    private readonly SlotCalendar randCalendar;
    private readonly SlotBook morning;

    /// <summary>The room that is left while <c>rand</c> takes the donors one by one.</summary>
    private readonly SlotBook inOrder;
    private readonly DayAdmission max;

    /// <summary>What <c>rand</c> would match with no cap reached today, laid out like <see cref="Totals"/>.</summary>
    private readonly double[] uncapped;
    private readonly List<int> randDonors = [];
    private readonly List<DonorEdges> kept = [];
    private long edgeCount;

    /// <summary>Whether donors' weekdays keep a recipient's dates from being one pool of slots.</summary>
    private bool datesDiffer;

    /// <param name="groups">How many values <see cref="DueDonor.BaselineGroup"/> takes.</param>
    /// <param name="armShares">
    /// Given where arms have weights on different scales. <c>max</c> then ranks donors within each arm, and the arms
    /// alternate. A donor's arm is their group modulo the number of arms.
    /// </param>
    public CappedBaselines(
        CappedDay day,
        SlotCalendar randCalendar,
        SlotCalendar maxCalendar,
        int groups,
        IReadOnlyList<double>? armShares = null
    )
    {
        this.day = day;
        this.randCalendar = randCalendar;
        recipients = randCalendar.Recipients;
        morning = new SlotBook(randCalendar);
        inOrder = new SlotBook(randCalendar);
        RandBook = new SlotBook(randCalendar);
        MaxBook = new SlotBook(maxCalendar);
        ArmPolicy[] arms = [.. (armShares ?? [1]).Select(share => new ArmPolicy(new Max(), Share: share))];
        max = new DayAdmission(day, maxCalendar, arms, donor =>
            donor.BaselineGroup == DueDonor.None ? DueDonor.None : donor.BaselineGroup % arms.Length
        );
        uncapped = new double[groups * recipients];
        Totals = new Baselines(groups, recipients);
    }

    /// <summary>The expected weights under <c>rand</c>, which pass no slots, and those of one play of <c>max</c>.</summary>
    public Baselines Totals { get; }

    /// <summary>The donors whom <c>rand</c> would have notified.</summary>
    public IReadOnlyList<int> RandDonors => randDonors;

    /// <summary>The room that <c>rand</c> would have left.</summary>
    public SlotBook RandBook { get; private set; }

    public SlotBook MaxBook { get; private set; }

    /// <summary>Threads may enter different donors at once.</summary>
    public void Enter(in ReadDonor entry) => max.Enter(entry);

    /// <summary>Gives a donor their turn under <c>rand</c>. Call it for the day's donors in a random order.</summary>
    public void AddInOrder(in ReadDonor entry)
    {
        var group = entry.Due.BaselineGroup;
        if (group == DueDonor.None)
        {
            return;
        }

        var atFirst = entry.SeenIn(morning);
        Divide(atFirst, uncapped.AsSpan(group * recipients), book: null);
        if (
            !(randDonors.Count >= day.Chooser.DailyLimit)
            && Divide(entry.SeenIn(inOrder), Totals.Rand.AsSpan(group * recipients), inOrder)
        )
        {
            randDonors.Add(entry.Donor);
        }

        datesDiffer |= atFirst.Dates.HaveGaps;
        edgeCount += atFirst.Degree;
        if (edgeCount <= MostEdgesKept)
        {
            kept.Add(atFirst.Dates.AreAll ? entry.Edges : OpenEdgesOf(atFirst));
        }
    }

    public void Finish()
    {
        if (datesDiffer)
        {
            RandBook = inOrder;
        }
        else
        {
            BookPooledDates();
        }

        void Add(DueDonor donor, Invitation invitation) =>
            Totals.Max[(donor.BaselineGroup * recipients) + invitation.Recipient] += invitation.Weight;
        MaxBook = max.Run(Add).Book;
    }

    /// <summary>Divides a donor evenly among their open recipients, and says whether they have any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Divide(in DonorDay donor, Span<double> received, SlotBook? book)
    {
        var open = donor.CountOpen();
        for (var edge = 0; edge < donor.Degree; edge++)
        {
            if (donor.IsOpen(edge))
            {
                var recipient = donor.Recipients[edge];
                var weight = donor.Weights[edge] / open;
                received[recipient] += book?.TakeExpected(recipient, donor.Dates, weight) ?? weight;
            }
        }

        return open > 0;
    }

    private static DonorEdges OpenEdgesOf(in DonorDay donor)
    {
        var recipients = new List<int>();
        var weights = new List<double>();
        for (var edge = 0; edge < donor.Degree; edge++)
        {
            if (donor.IsOpen(edge))
            {
                recipients.Add(donor.Recipients[edge]);
                weights.Add(donor.Weights[edge]);
            }
        }

        return new DonorEdges(recipients.ToArray(), weights.ToArray());
    }

    private void BookPooledDates()
    {
        var reachedCap = randDonors.Count >= day.Chooser.DailyLimit || !inOrder.HasRoom.SequenceEqual(morning.HasRoom);
        if (reachedCap && edgeCount <= MostEdgesKept)
        {
            AverageOverOrders();
        }

        for (var at = 0; at < Totals.Rand.Length; at++)
        {
            Totals.Rand[at] = RandBook.TakeExpected(at % recipients, VisitDates.All, Totals.Rand[at]);
        }
    }

    /// <summary>Takes the luck of the order out of what is owed, as a plan does for the days ahead.</summary>
    private void AverageOverOrders()
    {
        var today = new MatchingProblem
        {
            Graph = DonationGraph.Of(recipients, kept),
            Days = 1,
            K = 1,
            Timing = Timing.Fixed,
            FirstDay = new int[kept.Count],
            Probability = [],
            DailyLimit = day.Chooser.DailyLimit,
        };
        var totals = CappedRand.Weights(today.WithCalendar(randCalendar.OfFirstDay()));
        var uncappedTotals = new double[recipients];
        for (var at = 0; at < uncapped.Length; at++)
        {
            uncappedTotals[at % recipients] += uncapped[at];
        }

        for (var at = 0; at < Totals.Rand.Length; at++)
        {
            Totals.Rand[at] =
                uncapped[at] > 0 ? totals[at % recipients] * uncapped[at] / uncappedTotals[at % recipients] : 0;
        }
    }
}
