using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day;

/// <summary>
/// A day under slots or a daily limit, for the service and the simulator alike. Donors then compete, so they are taken
/// in an order. It depends on the seed, the date and their keys, and never on threads or on how they are listed.
/// </summary>
internal sealed class CappedDay
{
    private const int BlockSize = 512;
    private const int BlocksAtOnce = 8;

    /// <summary>Keeps the order apart from the draws that choose a recipient.</summary>
    private const ulong OrderSalt = 0x6F72646572;

    public required IReadOnlyList<DueDonor> Donors { get; init; }

    /// <summary>
    /// The edges of some donors, in the order asked. It is called from several threads and more than once for a donor,
    /// so that a day never holds all of its edges.
    /// </summary>
    public required Func<int[], IEnumerable<DonorEdges>> EdgesOf { get; init; }

    /// <summary>Today is its day 0.</summary>
    public required SlotCalendar Calendar { get; init; }

    public int? DailyLimit { get; init; }

    public required ulong Seed { get; init; }

    /// <summary>The day that <see cref="Draws"/> are made for.</summary>
    public required int DayNumber { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>All the donors, in today's random order.</summary>
    public int[] RandomOrder =>
        field ??= [
            .. Enumerable
                .Range(0, Donors.Count)
                .OrderBy(donor => new Draws(Seed ^ OrderSalt, Donors[donor].Key, DayNumber).Next()),
        ];

    /// <summary>Plays the arms' policies on the same slots and limit.</summary>
    /// <param name="baselines">Given to have them worked out from the same reading of the edges.</param>
    public AdmittedDay Play(IReadOnlyList<ArmPolicy> arms, CappedBaselines? baselines = null)
    {
        var admission = new DayAdmission(this, Calendar, arms, donor => donor.Arm);
        var entered = Read(RandomOrder, onRead: entry =>
        {
            admission.Enter(entry);
            baselines?.Enter(entry);
        });
        foreach (var entry in entered)
        {
            baselines?.AddInOrder(entry);
        }

        baselines?.Finish();
        return admission.Run();
    }

    /// <summary>Reads edges a few blocks ahead of the caller.</summary>
    /// <param name="onRead">Runs for each donor on the thread that read them.</param>
    public IEnumerable<ReadDonor> Read(IEnumerable<int> donors, Action<ReadDonor>? onRead = null)
    {
        foreach (var blocks in donors.Chunk(BlockSize).Chunk(BlocksAtOnce))
        {
            var read = new ReadDonor[blocks.Length][];
            Parallel.For(0, blocks.Length, new ParallelOptions { CancellationToken = Cancellation }, block =>
            {
                read[block] =
                [
                    .. blocks[block].Zip(EdgesOf(blocks[block]), (donor, edges) => new ReadDonor(donor, edges)),
                ];
                foreach (var entry in read[block])
                {
                    onRead?.Invoke(entry);
                }
            });
            foreach (var entry in read.SelectMany(block => block))
            {
                yield return entry;
            }
        }
    }

    /// <summary>The donor as a policy sees them, with the recipients that have no room for them closed.</summary>
    public DonorDay AsSeenIn(SlotBook book, in ReadDonor entry, int planDay = 0)
    {
        var donor = Donors[entry.Donor];
        var recipients = entry.Edges.Recipients.Span;
        var open = book.HasRoomOn(donor.Dates, recipients);
        return new DonorDay(donor.PlanIndex, planDay, recipients, entry.Edges.Weights.Span, open)
        {
            Value = donor.Value,
            Cadence = donor.Cadence,
            Dates = donor.Dates,
        };
    }
}

/// <param name="PlanDay">Days since the first day of the policy's plan.</param>
/// <param name="Share">The arm's share of the donors, which is also its share of a limit.</param>
internal sealed record ArmPolicy(Policy Policy, int PlanDay = 0, double Share = 1);
