using System.Collections.Concurrent;
using MatchingService.Core;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Engine.Planning;

/// <summary>The scored donors that a plan looks at, in order of id so that the same data gives the same plan.</summary>
internal sealed record UpcomingDonors(RegionDay Day, int Days, IReadOnlyList<UpcomingDonor> Donors)
{
    /// <summary>Their part of the region's donors, and so of its slots and its daily limit.</summary>
    public double Share { get; private init; } = 1;

    public bool Sampled => Donors.Any(donor => donor.Multiplicity > 1);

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
        return upcoming with { Donors = [.. both.OrderBy(donor => donor.Id, StringComparer.Ordinal)] };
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
        return all.Donors.Sum(donor => (long)donor.Recipients.Length) > maxEdges ? null : all;
    }

    public UpcomingDonors InArm(int arm) =>
        this with
        {
            Donors = [.. Donors.Where(donor => Day.ArmOf(donor.Id) == arm)],
            Share = Day.Arms[arm].Share / Day.Arms.Sum(other => other.Share),
        };

    /// <summary>
    /// The days ahead, with no head start. Today's availability is known, and m_v is multiplied by priority.
    /// </summary>
    public MatchingProblem ToProblem()
    {
        var calendars = SlotCalendars.Of(Day, Days, Share);
        var undated = new MatchingProblem
        {
            Graph = DonationGraph.Of(
                Day.Recipients.Length,
                [.. Donors.Select(donor => new DonorEdges(donor.Recipients, donor.Weights))]
            ),
            Days = Days,
            K = Day.Region.K,
            Timing = Day.Region.Timing,
            FirstDay = [.. Donors.Select(donor => donor.FirstDay)],
            Cadences = Donors.Any(donor => donor.Cadence != default)
                ? [.. Donors.Select(donor => donor.Cadence)]
                : null,
            Probability = [],
            Multiplicity = Sampled ? [.. Donors.Select(donor => donor.Multiplicity)] : null,
            Value = Day.Values.AreAllOne ? null : [.. Donors.Select(donor => donor.Value)],
            DailyLimit = Share * Day.Region.DailyLimit,
        };
        var problem = undated.WithCalendar(calendars.Real);
        var rand = CappedRand.Weights(
            undated.WithCalendar(calendars.Rand) with
            {
                FirstDay = [.. Donors.Select(donor => donor.FirstRandDay)],
            }
        );
        double[]? SlotsOfEach(Func<int, double> slots) =>
            problem.Calendar is null
                ? null
                : [.. Enumerable.Range(0, rand.Length).Select(recipient => Share * slots(recipient))];
        return problem with
        {
            Normalization = [.. rand.Zip(Day.Recipients, (weight, recipient) => weight * recipient.Priority)],
            LostSlots = SlotsOfEach(Day.Visits.LostSlots),
            SettledSlots = SlotsOfEach(recipient => Day.Visits.SettledSlots(recipient, Days)),
        };
    }

    private static async Task<UpcomingDonors> ScoreAsync(
        RegionDay day,
        int days,
        IAsyncEnumerable<DonorRow[]> blocks,
        long maxEdges,
        CancellationToken cancellation
    )
    {
        int DaysUntil(DateOnly? date) => Math.Min(days, (date?.DayNumber - day.Date.DayNumber) ?? days);
        int FirstDay(DonorRow donor) => DaysUntil(donor.NextDueOn(day.Rules, day.Date));
        int FirstRandDay(DonorRow donor) => DaysUntil(donor.NextRandDay(day.Rules, day.Date));

        var scored = new ConcurrentQueue<UpcomingDonor>();
        var edgeCount = 0L;
        await Parallel.ForEachAsync(
            blocks.TakeWhile(_ => Interlocked.Read(ref edgeCount) <= maxEdges),
            cancellation,
            (block, _) =>
            {
                var donors = Array.FindAll(block, donor => Math.Min(FirstDay(donor), FirstRandDay(donor)) < days);
                using var edges = new EdgeBlock(day, donors);
                foreach (var (index, donor) in donors.Index())
                {
                    var dueOn = day.Date.AddDays(Math.Min(FirstDay(donor), FirstRandDay(donor)));
                    var (recipients, weights) = EdgesBelowCaps(day, donor, dueOn, edges, index);
                    if (recipients.Length > 0)
                    {
                        scored.Enqueue(
                            new(
                                donor.Id,
                                FirstDay(donor),
                                FirstRandDay(donor),
                                donor.Multiplicity,
                                day.Values.Of(donor.BloodType),
                                recipients,
                                weights
                            )
                            {
                                Cadence = donor.CadenceFrom(day.Rules, day.Date, dueOn),
                            }
                        );
                        Interlocked.Add(ref edgeCount, recipients.Length);
                    }
                }

                return ValueTask.CompletedTask;
            }
        );
        return new UpcomingDonors(day, days, [.. scored.OrderBy(donor => donor.Id, StringComparer.Ordinal)]);
    }

    // A plan's edges hold on all of its days, so one that a cap bars on the donor's first is left to later plans.
    private static KeptEdges EdgesBelowCaps(RegionDay day, DonorRow donor, DateOnly dueOn, EdgeBlock edges, int index)
    {
        var recipients = edges.Recipients(index).ToArray();
        var weights = edges.Weights(index).ToArray();
        var capped = Array.FindAll(day.Rules.Products, product => donor.IsAtCap(day.Rules, product, dueOn));
        if (capped.Length == 0)
        {
            return new KeptEdges(recipients, weights);
        }

        var kept = Enumerable
            .Range(0, recipients.Length)
            .Where(edge => !capped.Contains(day.Recipients[recipients[edge]].Product))
            .ToList();
        return new KeptEdges([.. kept.Select(edge => recipients[edge])], [.. kept.Select(edge => weights[edge])]);
    }

    private readonly record struct KeptEdges(int[] Recipients, double[] Weights);
}

internal sealed record UpcomingDonor(
    string Id,
    int FirstDay,
    int FirstRandDay,
    double Multiplicity,
    double Value,
    int[] Recipients,
    double[] Weights
)
{
    public Cadence Cadence { get; init; }
}
