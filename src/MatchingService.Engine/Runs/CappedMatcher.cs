using MatchingService.Core;
using MatchingService.Core.Admission;
using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Makes today's choices where donors compete for slots or a daily limit. It holds the due donors' rows and edges.
/// Where the edges are too many, it scores them each time <see cref="CappedDay"/> asks. One instance plays one day.
/// </summary>
internal sealed class CappedMatcher(
    RegionDay day,
    IReadOnlyList<ArmPlan> plans,
    SlotCalendars calendars,
    long seed,
    DayOutcome outcome
)
{
    /// <summary>About 100 MB.</summary>
    private const long MostEdgesKept = 8_000_000;

    private readonly List<DonorRow> rows = [];

    /// <summary>The dates before any of today's notifications. They are only read.</summary>
    private readonly SlotBook morning = new(calendars.Real);
    private DueDonor[] donors = [];
    private FirstReading?[] readings = [];
    private DonorEdges[] kept = [];
    private long keptEdges;

    public void Add(DonorRow[] block) => rows.AddRange(block.Where(donor => day.TakesPart(donor, outcome)));

    /// <param name="onProgress">Told the share of the donors that has been scored.</param>
    public void Match(Action<double> onProgress, CancellationToken cancellation)
    {
        donors = [.. rows.AsParallel().AsOrdered().Select(Describe)];
        readings = new FirstReading?[rows.Count];
        kept = new DonorEdges[rows.Count];
        var scored = 0;
        var today = new CappedDay
        {
            Donors = donors,
            EdgesOf = asked =>
            {
                onProgress((double)Interlocked.Add(ref scored, asked.Length) / (2 * rows.Count));
                return EdgesOf(asked);
            },
            Calendar = calendars.Real,
            DailyLimit = day.Region.DailyLimit,
            Seed = (ulong)seed,
            DayNumber = day.Date.DayNumber,
            Cancellation = cancellation,
        };
        var baselines = new CappedBaselines(
            today,
            calendars.Rand,
            calendars.Max,
            groups: 2 * day.Arms.Count,
            day.ArmModels.SharedId is null ? [.. day.Arms.Select(arm => arm.Share)] : null
        );
        var admitted = today.Play(
            [.. plans.Zip(day.Arms, (plan, arm) => new ArmPolicy(plan.Policy, plan.Day, arm.Share))],
            baselines
        );
        AddBaselines(baselines);
        AddPicks(admitted.Invitations, baselines);
        CountSkipped(admitted.Outcomes);
    }

    private DueDonor Describe(DonorRow donor)
    {
        var arm = day.ArmOf(donor.Id);
        var attempt = day.FailedTurns.RandAttempt(donor);
        return new DueDonor(Draws.Hash(donor.Id))
        {
            Arm = donor.WhyNotDue(day.Rules, day.Date) is null ? arm : DueDonor.None,

            // The arms' first tries, and then their retries.
            BaselineGroup = attempt == 0 ? DueDonor.None : arm + (attempt > 1 ? day.Arms.Count : 0),
            PlanIndex = plans[arm].IndexOf(donor.Id),
            Value = day.Values.Of(donor.BloodType),
            Dates = day.DatesOf(donor),
            Cadence = donor.CadenceFrom(day.Rules, day.Date, day.Date),
        };
    }

    private IEnumerable<DonorEdges> EdgesOf(int[] asked)
    {
        // The day reads every donor once before it reads any again.
        if (readings[asked[0]] is not null && keptEdges <= MostEdgesKept)
        {
            return asked.Select(donor => kept[donor]);
        }

        using var block = new EdgeBlock(day, Array.ConvertAll(asked, donor => rows[donor]));
        var edges = CopyOf(block);
        if (readings[asked[0]] is null)
        {
            NoteFirstReading(asked, block);
            Keep(asked, edges, block.EdgeCount);
        }

        return edges;
    }

    private static DonorEdges[] CopyOf(EdgeBlock block)
    {
        var recipients = GC.AllocateUninitializedArray<int>(block.EdgeCount);
        var weights = GC.AllocateUninitializedArray<double>(block.EdgeCount);
        var edges = new DonorEdges[block.DonorCount];
        for (int donor = 0, start = 0; donor < edges.Length; start += edges[donor++].Recipients.Length)
        {
            var degree = block.Recipients(donor).Length;
            block.Recipients(donor).CopyTo(recipients.AsSpan(start));
            block.Weights(donor).CopyTo(weights.AsSpan(start));
            edges[donor] = new DonorEdges(recipients.AsMemory(start, degree), weights.AsMemory(start, degree));
        }

        return edges;
    }

    private void Keep(int[] asked, DonorEdges[] edges, int edgeCount)
    {
        if (Interlocked.Add(ref keptEdges, edgeCount) <= MostEdgesKept)
        {
            foreach (var (index, donor) in asked.Index())
            {
                kept[donor] = edges[index];
            }
        }
    }

    private void NoteFirstReading(int[] asked, EdgeBlock block)
    {
        var part = new DayCounts(day);
        var usedUp = new List<string>();
        part.Unscored.Add(block);
        var unused = new Baselines(day.Recipients.Length);
        foreach (var (index, donor) in asked.Index())
        {
            var recipients = block.Recipients(index);
            var edges = new DonorDay(
                DonorDay.Unplanned,
                0,
                recipients,
                block.Weights(index),
                morning.HasRoomOn(donors[donor].Dates, recipients)
            );
            var attempt = day.FailedTurns.RandAttempt(rows[donor]);
            var open = edges.CountOpen();
            var baseline = open > 0 && attempt > 0 ? unused.Add(edges, open, firstOfArm: 0, attempt) : default;
            readings[donor] = new FirstReading(day.WhyNoneIsOpen(rows[donor], block, index), baseline);
            if (donors[donor].Arm != DueDonor.None && day.CountTurn(rows[donor], block, index, open, part))
            {
                usedUp.Add(rows[donor].Id);
            }
        }

        lock (outcome)
        {
            outcome.Add(part);
            outcome.RandNotified.AddRange(usedUp);
        }
    }

    private void AddBaselines(CappedBaselines baselines)
    {
        var ledgerRows = outcome.Baselines.Rand.Length;
        baselines.Rand.AsSpan(0, ledgerRows).CopyTo(outcome.Baselines.Rand);
        baselines.Max.AsSpan(0, ledgerRows).CopyTo(outcome.Baselines.Max);
        baselines.Rand.AsSpan(ledgerRows).CopyTo(outcome.RetryBaselines.Rand);
        baselines.Max.AsSpan(ledgerRows).CopyTo(outcome.RetryBaselines.Max);
        foreach (var donor in baselines.RandDonors)
        {
            day.CountRandTurn(rows[donor], donors[donor].BaselineGroup % day.Arms.Count, outcome);
            if (day.Region.Timing == Timing.Flexible)
            {
                outcome.RandNotified.Add(rows[donor].Id);
            }
        }

        for (var at = 0; at < calendars.Real.Room.Length; at++)
        {
            var (offset, recipient) = Math.DivRem(at, day.Recipients.Length);
            var date = day.Visits.Window.From.AddDays(offset);
            if (calendars.Real.Chance[at] == 1 && day.Visits.SlotsOn(recipient, date) is { } slots)
            {
                outcome.BaselineTallies.Add(
                    new BaselineTally
                    {
                        RecipientId = day.Recipients[recipient].Id,
                        Date = date,
                        Rand = slots - baselines.RandBook.Room[at],
                        Max = slots - baselines.MaxBook.Room[at],
                    }
                );
            }
        }
    }

    private void AddPicks(IReadOnlyList<Invitation> invitations, CappedBaselines baselines)
    {
        // A lost notification takes its donor's part out of the baselines. Under caps they would have notified other
        // donors, so the parts are scaled: losing every notification must not take out more than there is.
        Baseline Uncapped(Invitation invitation) => readings[invitation.Donor]!.Value.Baseline;
        static double Scale(double total, double parts) => parts > total ? total / parts : 1;
        var randScale = Scale(baselines.Rand.Sum(), invitations.Sum(invitation => Uncapped(invitation).RandWeight));
        var maxScale = Scale(baselines.Max.Sum(), invitations.Sum(invitation => Uncapped(invitation).MaxWeight));

        IEnumerable<Pick> ToPicks(Invitation[] some)
        {
            var near = new int[day.Recipients.Length];
            var distancesKm = new double[near.Length];
            foreach (var invitation in some)
            {
                var donor = rows[invitation.Donor];
                var found = day.FindNear(donor, near, distancesKm);
                var distanceKm = distancesKm[Array.IndexOf(near, invitation.Recipient, 0, found)];
                var (attempt, randWeight, maxWeight) = Uncapped(invitation);
                var baseline = new Baseline(attempt, randScale * randWeight, maxScale * maxWeight);
                var facts = EdgeBlock.FactsOf(day, donor);
                yield return day.ToPick(donor, facts, donors[invitation.Donor].Arm, invitation, distanceKm, baseline);
            }
        }

        foreach (var pick in invitations.Chunk(1024).AsParallel().SelectMany(ToPicks))
        {
            outcome.Picks.Add(pick);
        }
    }

    private void CountSkipped(DonorOutcome[] outcomes)
    {
        foreach (var (donor, result) in outcomes.Index())
        {
            SkipReason? reason = result switch
            {
                DonorOutcome.NoOpenRecipient => readings[donor]!.Value.WhyNoneIsOpen,
                DonorOutcome.HeldByPolicy => SkipReason.HeldByPolicy,
                DonorOutcome.Full => SkipReason.Full,
                DonorOutcome.DailyLimit => SkipReason.DailyLimit,
                _ => null,
            };
            if (reason is not null)
            {
                outcome.Skipped[(int)reason]++;
            }
        }
    }

    /// <summary>What is kept of a donor's edges.</summary>
    /// <param name="Baseline">As if the baselines had no caps to reach today.</param>
    private readonly record struct FirstReading(SkipReason WhyNoneIsOpen, Baseline Baseline);
}
