using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day;

/// <summary>
/// A day under slots or a daily limit. Donors then compete, so they are taken in an order. It depends on the seed, the
/// date and their keys, and never on threads or on how they are listed.
/// </summary>
/// <param name="EdgesOf">
/// It is called from several threads and more than once for a donor, so that a day never holds all of its edges.
/// </param>
internal sealed record CappedDay(
    Chooser Chooser,
    IReadOnlyList<DueDonor> Donors,
    Func<int, DonorEdges> EdgesOf,
    CancellationToken Cancellation = default
)
{
    private const int BlockSize = 512;
    private const int BlocksAtOnce = 8;

    /// <summary>Keeps the order apart from the draws that choose a recipient.</summary>
    private const ulong OrderSalt = 0x6F72646572;

    /// <summary>All the donors, in today's random order.</summary>
    public int[] RandomOrder =>
        field ??= [
            .. Enumerable
                .Range(0, Donors.Count)
                .OrderBy(donor => new Draws(Chooser.Seed ^ OrderSalt, Donors[donor].Key, Chooser.DayNumber).Next()),
        ];

    /// <summary>Plays the arms' policies on the same slots and limit.</summary>
    /// <param name="baselines">Given to have them worked out from the same reading of the edges.</param>
    public AdmittedDay Play(CappedBaselines? baselines = null)
    {
        var admission = new DayAdmission(this, Chooser.Calendar, Chooser.Arms, donor => donor.Arm);
        var entered = Read(RandomOrder, onRead: entry =>
        {
            admission.Enter(entry);
            baselines?.Enter(entry);
        });
        foreach (var entry in entered)
        {
            admission.AddInOrder(entry.Donor);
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
                read[block] = Array.ConvertAll(blocks[block], donor => new ReadDonor(donor, EdgesOf(donor)));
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

    public DonorDay AsSeenIn(SlotBook book, in ReadDonor entry, int planDay = 0)
    {
        var (recipients, weights, distancesKm) = entry.Edges;
        return Donors[entry.Donor].SeenIn(book, planDay, recipients.Span, weights.Span, distancesKm.Span);
    }
}
