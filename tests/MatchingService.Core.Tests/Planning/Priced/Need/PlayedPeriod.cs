using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced.Need;

/// <summary>
/// A period played as the service plays it. Each morning <c>priced</c> plans the days left, with what the baselines
/// have been owed so far. The paper's programs are solved once.
/// </summary>
internal sealed class PlayedPeriod
{
    private readonly NeedCase city;
    private readonly MatchingProblem problem;
    private readonly PolicySpec spec;
    private readonly int[] nextDay;
    private readonly int[] nextRandDay;
    private readonly int sampleEvery;
    private readonly bool isLarge;
    private SlotCalendar calendar;
    private SlotCalendar randCalendar;
    private SlotCalendar maxCalendar;
    private Plan plan;

    /// <param name="sampleEvery">Plans look at one donor in this many.</param>
    /// <param name="isLarge">Plans take even all of the donors as a sample.</param>
    public PlayedPeriod(NeedCase city, PolicySpec spec, ulong seed = 1, int sampleEvery = 1, bool isLarge = false)
    {
        (this.city, this.spec, this.sampleEvery, this.isLarge) = (city, spec, sampleEvery, isLarge);
        (problem, calendar) = city;
        (randCalendar, maxCalendar) = (calendar, calendar);
        nextDay = [.. problem.FirstDay];
        nextRandDay = [.. problem.FirstDay];
        Weights = new double[calendar.Recipients];
        Owed = new double[calendar.Recipients];
        Filled = new double[calendar.Room.Length];
        for (var day = 0; day < problem.Days; day++)
        {
            Play(day, seed);
        }
    }

    public List<Sent> Notifications { get; } = [];

    public List<PlanReport> Reports { get; } = [];

    public double[] Weights { get; }

    public double[] Owed { get; }

    /// <summary>The expected visits of each date, laid out like the calendar.</summary>
    public double[] Filled { get; }

    public double Value =>
        Notifications.Sum(sent => (problem.Value?[sent.Donor].At(sent.Recipient) ?? 1) * sent.Weight);

    /// <summary>
    /// Each date's slots, or its visits where the last notification ran over. An optimum may use as much.
    /// </summary>
    public double[] SlotsOrFilled => [.. city.Calendar.Room.Zip(Filled, Math.Max)];

    /// <summary>What each recipient is owed, or 0 for one that is full or small.</summary>
    public double[] OwedToAssessed
    {
        get
        {
            var small = SmallRecipients.Given(Weights.Sum(), Notifications.Count);
            bool IsFull(int recipient) => FilledShare(recipient) >= FullRecipients.FilledShare;
            return [.. Owed.Select((owed, recipient) => IsFull(recipient) || small.Includes(owed) ? 0 : owed)];
        }
    }

    public FairnessScore? Assessed => FairnessScore.Of(Weights, OwedToAssessed);

    /// <summary>
    /// As the fairness report has it, a date that later runs could still fill counts only if it is full.
    /// </summary>
    public double FilledShare(int recipient)
    {
        var slots = city.Calendar.Room;
        var dates = Array.FindAll(OpenDates(recipient, city.Calendar.Dates), at =>
            at < problem.Days * calendar.Recipients || Filled[at] >= FullRecipients.FilledShare * slots[at]
        );
        return dates.Sum(at => Math.Min(Filled[at], slots[at])) / dates.Sum(at => slots[at]);
    }

    private int[] OpenDates(int recipient, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(date => city.Calendar.At(date, recipient))
                .Where(at => city.Calendar.Chance[at] == 1),
        ];

    private void Play(int day, ulong seed)
    {
        var plansDaily = spec.Name == PolicyName.Priced;
        if (plansDaily || day == 0)
        {
            plan = Planner.Plan(
                spec,
                Remaining(day),
                new PlanOptions { WarmPrices = plan?.Report?.Prices, TimeLimit = TimeSpan.FromMinutes(10) }
            );
            Reports.Add(plan.Report);
        }

        int[] due =
        [
            .. Enumerable.Range(0, nextDay.Length).Where(donor => nextDay[donor] == day || nextRandDay[donor] == day),
        ];
        var today = new CappedDay(
            new Chooser([new(plan.Policy, plansDaily ? 0 : day)], calendar, (int?)problem.DailyLimit, seed, day),
            Array.ConvertAll(due, donor => new DueDonor((ulong)donor)
            {
                Arm = nextDay[donor] == day ? 0 : DueDonor.None,
                BaselineGroup = nextRandDay[donor] == day ? 0 : DueDonor.None,
                PlanIndex = sampleEvery == 1 ? donor : DonorDay.Unplanned,
                Value = problem.Value?[donor] ?? 1,
            }),
            place => problem.Graph.EdgesOf(due[place], day)
        );
        var baselines = new CappedBaselines(today, randCalendar, maxCalendar, groups: 1);
        var admitted = today.Play(baselines);
        foreach (var (place, recipient, date, weight, _, _, _) in admitted.Invitations)
        {
            Notifications.Add(new Sent(due[place], day, recipient, day + date, weight));
            Weights[recipient] += weight;
            Filled[calendar.At(day + date, recipient)] += calendar.ShowRate * weight;
            nextDay[due[place]] += problem.K;
        }

        foreach (var place in baselines.RandDonors)
        {
            nextRandDay[due[place]] += problem.K;
        }

        foreach (var donor in due)
        {
            nextDay[donor] += nextDay[donor] == day ? problem.DayStep : 0;
            nextRandDay[donor] += nextRandDay[donor] == day ? problem.DayStep : 0;
        }

        Vectors.AddScaled(Owed, 1, baselines.Totals.Rand);
        calendar = calendar.After(admitted.Book);
        randCalendar = randCalendar.After(baselines.RandBook);
        maxCalendar = maxCalendar.After(baselines.MaxBook);
    }

    private MatchingProblem Remaining(int day)
    {
        int[] planned = [.. Enumerable.Range(0, nextDay.Length).Where(donor => (donor + day) % sampleEvery == 0)];
        var ahead = problem with
        {
            Graph = DonationGraph.Of(
                calendar.Recipients,
                Array.ConvertAll(planned, donor => problem.Graph.EdgesOf(donor, 0))
            ),
            Days = problem.Days - day,
            Value = problem.Value is null ? null : Array.ConvertAll(planned, donor => problem.Value[donor]),
            Multiplicity = sampleEvery == 1 && !isLarge ? null : Array.ConvertAll(planned, _ => (double)sampleEvery),
        };
        int[] FromToday(int[] days) => Array.ConvertAll(planned, donor => days[donor] - day);
        var rand = CappedRand.Weights(ahead.WithCalendar(randCalendar) with { FirstDay = FromToday(nextRandDay) });
        double LostSlots(int recipient) =>
            double.IsFinite(city.Calendar.Room[recipient])
                ? OpenDates(recipient, day).Sum(at => Math.Max(0, city.Calendar.Room[at] - Filled[at]))
                : double.PositiveInfinity;
        return ahead.WithCalendar(calendar) with
        {
            FirstDay = FromToday(nextDay),
            HeadStart = [.. Weights],
            Normalization = [.. Owed.Zip(rand, (behind, toCome) => behind + toCome)],
            LostSlots = Vectors.Of(calendar.Recipients, LostSlots),
            SettledSlots = Vectors.Of(calendar.Recipients, recipient =>
                OpenDates(recipient, problem.Days).Sum(at => Math.Min(Filled[at], city.Calendar.Room[at]))
            ),
        };
    }
}

internal sealed record Sent(int Donor, int Day, int Recipient, int Date, double Weight);
