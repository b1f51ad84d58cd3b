using System.Collections.Concurrent;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Engine.Planning;

/// <summary>The scored donors that a plan looks at, in order of id so that the same data gives the same plan.</summary>
internal sealed record UpcomingDonors(RegionDay Day, int Days, IReadOnlyList<UpcomingDonor> Donors)
{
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
        var sample = SampleRates.For(day, days, sampleDonors) is { } rates
            ? new DonorSample(rates, seed + day.Date.DayNumber)
            : null;
        return await ScoreAsync(
            day,
            days,
            DonorReader.UpcomingAsync(db, day.Region, day.Date, days, sample, cancellation),
            long.MaxValue,
            cancellation
        );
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
        };

    /// <summary>
    /// The days ahead, with no head start. Today's availability is known, and m_v is multiplied by priority.
    /// </summary>
    public MatchingProblem ToProblem()
    {
        var edgeStart = new int[Donors.Count + 1];
        for (var donor = 0; donor < Donors.Count; donor++)
        {
            edgeStart[donor + 1] = edgeStart[donor] + Donors[donor].Recipients.Length;
        }

        var recipients = new int[edgeStart[^1]];
        var weights = new double[edgeStart[^1]];
        foreach (var (index, donor) in Donors.Index())
        {
            donor.Recipients.CopyTo(recipients, edgeStart[index]);
            donor.Weights.CopyTo(weights, edgeStart[index]);
        }

        var problem = new MatchingProblem
        {
            Graph = new DonationGraph(Day.Recipients.Length, edgeStart, recipients, weights),
            Days = Days,
            K = Day.Region.K,
            Timing = Day.Region.Timing,
            FirstDay = [.. Donors.Select(donor => donor.FirstDay)],
            Probability = AssumedAvailability.Of(Day, Days),
            Multiplicity = Sampled ? [.. Donors.Select(donor => donor.Multiplicity)] : null,
        };
        var rand = Normalization.Exact(problem with { FirstDay = [.. Donors.Select(donor => donor.FirstRandDay)] });
        return problem with
        {
            Normalization = [.. rand.Zip(Day.Recipients, (weight, recipient) => weight * recipient.Priority)],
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
        int FirstDay(DonorRow donor) => DaysUntil(donor.NextDueOn(day.Region, day.Date));
        int FirstRandDay(DonorRow donor) => DaysUntil(donor.NextRandDay(day.Region, day.Date));

        var scored = new ConcurrentQueue<UpcomingDonor>();
        var edgeCount = 0L;
        await Parallel.ForEachAsync(
            blocks.TakeWhile(_ => Interlocked.Read(ref edgeCount) <= maxEdges),
            cancellation,
            (block, _) =>
            {
                var donors = Array.FindAll(block, donor => Math.Min(FirstDay(donor), FirstRandDay(donor)) < days);
                using var edges = new EdgeBlock(day, donors);
                foreach (var (index, donor) in donors.Index().Where(entry => edges.Recipients(entry.Index).Length > 0))
                {
                    var recipients = edges.Recipients(index).ToArray();
                    var weights = edges.Weights(index).ToArray();
                    scored.Enqueue(
                        new(donor.Id, FirstDay(donor), FirstRandDay(donor), donor.Multiplicity, recipients, weights)
                    );
                    Interlocked.Add(ref edgeCount, recipients.Length);
                }

                return ValueTask.CompletedTask;
            }
        );
        return new UpcomingDonors(day, days, [.. scored.OrderBy(donor => donor.Id, StringComparer.Ordinal)]);
    }
}

internal sealed record UpcomingDonor(
    string Id,
    int FirstDay,
    int FirstRandDay,
    double Multiplicity,
    int[] Recipients,
    double[] Weights
);
