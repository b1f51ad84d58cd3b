using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day;

/// <summary>
/// A day under slots or a daily limit. Donors then compete, so they are taken in an order. It depends on the seed, the
/// date and their keys, and never on threads or on how they are listed.
/// </summary>
/// <param name="Keys">Each donor's <see cref="DueDonor.Key"/>.</param>
/// <param name="DonorAt">
/// It is called from several threads and more than once for a donor, so that a day never holds all of its donors.
/// </param>
internal sealed record CappedDay(
    Chooser Chooser,
    int DonorCount,
    IEnumerable<ulong> Keys,
    Func<int, ReadDonor> DonorAt,
    CancellationToken Cancellation = default
)
{
    private const int BlockSize = 512;
    private const int BlocksAtOnce = 8;

    /// <summary>Keeps the order apart from the draws that choose a recipient.</summary>
    private const ulong OrderSalt = 0x6F72646572;

    public CappedDay(Chooser chooser, IReadOnlyList<DueDonor> donors, Func<int, DonorEdges> edgesOf)
        : this(chooser, donors.Count, donors.Select(donor => donor.Key), at => new(at, donors[at], edgesOf(at))) { }

    /// <summary>Lines are most of what grows with the donors, so a caller may keep them in files.</summary>
    public Func<ISorter<PlaceInLine>> NewLine { get; init; } = () => new DonorLine();

    public PlaceInLine PlaceOf(int donor, ulong key, double priority) =>
        new(priority, new Draws(Chooser.Seed ^ OrderSalt, key, Chooser.DayNumber).Next(), donor);

    /// <summary>Plays the arms' policies on the same slots and limit.</summary>
    /// <param name="baselines">Given to have them worked out from the same reading of the edges.</param>
    public AdmittedDay Play(CappedBaselines? baselines = null)
    {
        var invitations = new List<Invitation>();
        var played = Play(baselines, (_, invitation) => invitations.Add(invitation));
        return new AdmittedDay(
            played.LimitBinds ? invitations.ConvertAll(one => one with { Propensity = null }) : invitations,
            played.Book,
            played.Outcomes
        );
    }

    /// <summary>The same, for a caller that takes the invitations as they are made.</summary>
    public DayAdmission.Result Play(CappedBaselines? baselines, Action<DueDonor, Invitation> invite)
    {
        var randomOrder = NewLine();
        foreach (var (donor, key) in Keys.Index())
        {
            randomOrder.Add(PlaceOf(donor, key, priority: 0));
        }

        var admission = new DayAdmission(this, Chooser.Calendar, Chooser.Arms, donor => donor.Arm);
        var entered = Read(randomOrder.InOrder(), onRead: entry =>
        {
            admission.Enter(entry);
            baselines?.Enter(entry);
        });
        foreach (var (_, entry) in entered)
        {
            admission.AddInOrder(entry.Donor);
            baselines?.AddInOrder(entry);
        }

        baselines?.Finish();
        return admission.Run(invite);
    }

    /// <summary>Reads donors a few blocks ahead of the caller.</summary>
    /// <param name="onRead">Runs for each donor on the thread that read them.</param>
    public IEnumerable<(double Priority, ReadDonor Entry)> Read(
        IEnumerable<PlaceInLine> line,
        Action<ReadDonor>? onRead = null
    )
    {
        foreach (var blocks in line.Chunk(BlockSize).Chunk(BlocksAtOnce))
        {
            var read = new (double, ReadDonor)[blocks.Length][];
            Parallel.For(0, blocks.Length, new ParallelOptions { CancellationToken = Cancellation }, block =>
            {
                read[block] = Array.ConvertAll(blocks[block], place => (place.Priority, DonorAt(place.Donor)));
                foreach (var (_, entry) in read[block])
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
}
