using System.Collections.Concurrent;
using MatchingService.Core;
using MatchingService.Core.Capacity;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Engine.Planning;

/// <summary>The scored donors that a plan looks at, in order of id so that the same data gives the same plan.</summary>
internal sealed record UpcomingDonors(RegionDay Day, int Days, IReadOnlyList<UpcomingDonor> Donors)
{
    /// <summary>Their part of the region's donors, and so of its slots and its daily limit.</summary>
    public double Share { get; private init; } = 1;

    /// <summary>Whether they hold every donor of today, however the later days are sampled.</summary>
    public bool HoldAllOfToday { get; init; }

    /// <summary>Whether their problems give drives only the dates and slots that they list.</summary>
    public bool DrivesAsListed { get; init; }

    public bool Sampled => Donors.Any(donor => donor.Multiplicity != 1);

    /// <summary>
    /// Every donor, or a stratified sample where the region has more than <paramref name="sampleDonors"/>.
    /// </summary>
    public static async Task<UpcomingDonors> SampleAsync(
        MatchingDb db,
        RegionDay day,
        int days,
        int sampleDonors,
        long seed,
        CancellationToken cancellation
    )
    {
        // A new sample each day, so that one sample's errors do not add up over the period.
        Task<UpcomingDonors> ReadAsync(int dueWithin, int size)
        {
            var sample = SampleRates.For(day, dueWithin, size) is { } rates
                ? new DonorSample(rates, seed + day.Date.DayNumber, SampleRates.BaseRate(day, dueWithin, size))
                : null;
            var donors = DonorReader.UpcomingAsync(db, day.Region, day.Date, dueWithin, sample, cancellation);
            return ScoreAsync(day, days, donors, long.MaxValue, cancellation);
        }

        var upcoming = await ReadAsync(days, sampleDonors);
        if (
            !upcoming.Sampled
            || !day.Visits.HasSlots
            || day.Region.Timing == Timing.Flexible
            || Math.Min(days, day.Region.K) <= 2
        )
        {
            return upcoming;
        }

        // Today's slots have prices of their own, which today's donors alone decide. So more of those are taken.
        var today = await ReadAsync(dueWithin: 1, sampleDonors / 2);
        var both = today
            .Donors.Where(donor => donor.FirstDay == 0)
            .Concat(upcoming.Donors.Where(donor => donor.FirstDay > 0));
        return upcoming with { Donors = InOrder(both) };
    }

    /// <returns>
    /// Every donor; null where they have more than <paramref name="maxEdges"/> edges, of which few more are ever held.
    /// </returns>
    public static async Task<UpcomingDonors?> AllAsync(
        MatchingDb db,
        RegionDay day,
        int days,
        long maxEdges,
        CancellationToken cancellation
    )
    {
        var all = await ScoreAsync(
            day,
            days,
            DonorReader.UpcomingAsync(db, day.Region, day.Date, days, null, cancellation),
            maxEdges,
            cancellation
        );
        return all.Donors.Sum(donor => (long)donor.Edges.Recipients.Length) > maxEdges ? null : all;
    }

    public UpcomingDonors InArm(int arm) =>
        this with
        {
            Donors = Day.Experiment is null ? Donors : [.. Donors.Where(donor => Day.ArmOf(donor.Id) == arm)],
            Share = Day.Arms[arm].Share / Day.Arms.Sum(other => other.Share),
        };

    /// <summary>
    /// The days ahead, with no head start. Today's availability is known, and m_v is multiplied by priority.
    /// </summary>
    public MatchingProblem ToProblem()
    {
        var calendars = SlotCalendars.Of(Day, Days, Share, DrivesAsListed);
        var undated = Undated();
        var problem = undated.WithCalendar(calendars.Real);
        var rand = RandWeights(undated, calendars);
        double[]? SlotsOfEach(Func<int, double> slots) =>
            problem.Calendar is null
                ? null
                : [.. Enumerable.Range(0, rand.Length).Select(recipient => Share * slots(recipient))];
        return problem with
        {
            Normalization = [.. rand.Zip(Day.Recipients, (weight, recipient) => weight * recipient.Priority)],
            IsDrive = [.. Enumerable.Range(0, rand.Length).Select(Day.Visits.IsDrive)],
            LostSlots = SlotsOfEach(Day.Visits.LostSlots),
            SettledSlots = SlotsOfEach(recipient => Day.Visits.SettledSlots(recipient, Days)),
        };
    }

    /// <summary>
    /// What <c>rand</c> and <c>max</c> would match under caps, as the ledger counts them: each goes on from the dates as it would itself
    /// have filled them.
    /// </summary>
    public (double[] Rand, double[] Max) CappedBaselines()
    {
        var (calendars, undated) = (SlotCalendars.Of(Day, Days, Share, DrivesAsListed), Undated());
        return (RandWeights(undated, calendars), CappedRandMax.OfMax(OfBaseline(undated, calendars.Max)).Weights);
    }

    private double[] RandWeights(MatchingProblem undated, SlotCalendars calendars) =>
        CappedRand.Weights(OfBaseline(undated, calendars.Rand));

    private MatchingProblem OfBaseline(MatchingProblem undated, SlotCalendar calendar) =>
        undated.WithCalendar(calendar) with
        {
            FirstDay = [.. Donors.Select(donor => donor.FirstRandDay)],
        };

    private MatchingProblem Undated() =>
        new()
        {
            Graph = DonationGraph.Of(Day.Recipients.Length, [.. Donors.Select(donor => donor.Edges)]),
            Days = Days,
            K = Day.Region.K,
            Timing = Day.Region.Timing,
            FirstDay = [.. Donors.Select(donor => donor.FirstDay)],
            Cadences = Donors.Any(donor => donor.Cadence != default)
                ? [.. Donors.Select(donor => donor.Cadence)]
                : null,
            UsualSites = [.. Donors.Select(donor => donor.UsualSite)],
            Probability = [],
            Multiplicity = Sampled ? [.. Donors.Select(donor => donor.Multiplicity)] : null,
            Value = Day.Values.AreAllOne ? null : [.. Donors.Select(donor => donor.Value)],
            DailyLimit = Share * Day.Region.DailyLimit,
        };

    private static async Task<UpcomingDonors> ScoreAsync(
        RegionDay day,
        int days,
        IAsyncEnumerable<DonorRow[]> blocks,
        long maxEdges,
        CancellationToken cancellation
    )
    {
        var scored = new ConcurrentQueue<List<UpcomingDonor>>();
        var edgeCount = 0L;
        await Parallel.ForEachAsync(
            blocks.TakeWhile(_ => Interlocked.Read(ref edgeCount) <= maxEdges),
            cancellation,
            (block, _) =>
            {
                var donors = UpcomingDonor.Score(day, days, block);
                scored.Enqueue(donors);
                Interlocked.Add(ref edgeCount, donors.Sum(donor => donor.Edges.Recipients.Length));
                return ValueTask.CompletedTask;
            }
        );
        return new UpcomingDonors(day, days, InOrder(scored.SelectMany(donors => donors)));
    }

    private static UpcomingDonor[] InOrder(IEnumerable<UpcomingDonor> donors)
    {
        var all = donors.ToArray();
        IdOrder.Sort(all.AsSpan(), donor => donor.Id);
        return all;
    }
}
