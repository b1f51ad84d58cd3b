using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Storage;
using Microsoft.Win32.SafeHandles;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Holds the due donors of a day under caps, who are read several times and in any order. What does not fit in memory
/// goes to a temporary file, and leaves only its place there. One thread at a time adds, and then any may read.
/// </summary>
internal sealed class ScoredDonors(long mostBytesInMemory = 128 << 20) : IDisposable
{
    private const int BytesOfAnEdge = sizeof(int) + (2 * sizeof(double));
    private const int MostBytesOnStack = 8192;

    /// <summary>Roughly, with their texts.</summary>
    private const int BytesOfADonor = 500;

    private static readonly JsonSerializerOptions Brief = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    };

    private readonly List<Held> inMemory = [];

    /// <summary>Where each donor in the file starts, and then where the last one ends.</summary>
    private readonly List<long> starts = [0];

    /// <summary>What many donors in the file have in common, such as their arm and their value.</summary>
    private readonly OrderedDictionary<DueDonor, bool> kinds = [];
    private Memory<int> spareRecipients;
    private Memory<double> spareNumbers;
    private long bytesInMemory;
    private FileStream? file;
    private SafeFileHandle? handle;

    public int Count => inMemory.Count + starts.Count - 1;

    public IEnumerable<ulong> Keys => Enumerable.Range(0, Count).Select(donor => NotedAt(donor).Due.Key);

    private static int HeadBytes => Unsafe.SizeOf<Head>();

    /// <summary>The donor's number is how many were added before.</summary>
    public void Add(
        (DueDonor Due, WaitingDonors.Note Note, DonorDetails Details) donor,
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> distancesKm
    )
    {
        var (due, note, details) = donor;
        bytesInMemory += BytesOfADonor + (recipients.Length * BytesOfAnEdge);
        if (bytesInMemory <= mostBytesInMemory)
        {
            var edges = new DonorEdges(
                Keep(recipients, ref spareRecipients),
                Keep(weights, ref spareNumbers),
                Keep(distancesKm, ref spareNumbers)
            );
            inMemory.Add(new Held(due, note, details, edges));
            return;
        }

        file ??= TemporaryFile.Open();
        kinds.TryAdd(due with { Key = 0, PlanIndex = 0, UsualSite = 0 }, true, out var kind);
        var head = new Head(due.Key, due.PlanIndex, due.UsualSite, kind, weights.Length, note);
        file.Write(MemoryMarshal.AsBytes([head]));
        file.Write(MemoryMarshal.AsBytes(weights));
        file.Write(MemoryMarshal.AsBytes(distancesKm));
        file.Write(MemoryMarshal.AsBytes(recipients));
        file.Write(JsonSerializer.SerializeToUtf8Bytes(details, Brief));
        starts.Add(file.Position);
    }

    /// <summary>Call it between the last addition and the first reading.</summary>
    public void Complete()
    {
        file?.Flush();
        handle = file?.SafeFileHandle;
    }

    public ReadDonor DonorAt(int donor)
    {
        if (donor < inMemory.Count)
        {
            return new ReadDonor(donor, inMemory[donor].Due, inMemory[donor].Edges);
        }

        var length = LengthOf(donor);
        var bytes = length <= MostBytesOnStack ? stackalloc byte[length] : new byte[length];
        var head = Read(donor, bytes);
        var degree = head.Degree;
        var edges = bytes.Slice(HeadBytes, degree * BytesOfAnEdge);
        var numbers = MemoryMarshal.Cast<byte, double>(edges[..(2 * degree * sizeof(double))]).ToArray();
        var recipients = MemoryMarshal.Cast<byte, int>(edges[(2 * degree * sizeof(double))..]).ToArray();
        return new(donor, DueOf(head), new(recipients, numbers.AsMemory(0, degree), numbers.AsMemory(degree)));
    }

    public (DueDonor Due, WaitingDonors.Note Note) NotedAt(int donor)
    {
        if (donor < inMemory.Count)
        {
            return (inMemory[donor].Due, inMemory[donor].Note);
        }

        var head = Read(donor, stackalloc byte[HeadBytes]);
        return (DueOf(head), head.Note);
    }

    public DonorDetails DetailsOf(int donor)
    {
        if (donor < inMemory.Count)
        {
            return inMemory[donor].Details;
        }

        var length = LengthOf(donor);
        var bytes = length <= MostBytesOnStack ? stackalloc byte[length] : new byte[length];
        var degree = Read(donor, bytes).Degree;
        return JsonSerializer.Deserialize<DonorDetails>(bytes[(HeadBytes + (degree * BytesOfAnEdge))..], Brief);
    }

    public void Dispose() => file?.Dispose();

    // Donors share large arrays, which the collector never has to move.
    private static ReadOnlyMemory<T> Keep<T>(ReadOnlySpan<T> values, ref Memory<T> spare)
    {
        if (spare.Length < values.Length)
        {
            spare = GC.AllocateUninitializedArray<T>(Math.Max(values.Length, 1 << 16));
        }

        var kept = spare[..values.Length];
        values.CopyTo(kept.Span);
        spare = spare[values.Length..];
        return kept;
    }

    private DueDonor DueOf(in Head head) =>
        kinds.GetAt(head.Kind).Key with
        {
            Key = head.Key,
            PlanIndex = head.PlanIndex,
            UsualSite = head.UsualSite,
        };

    private int LengthOf(int donor) => (int)(starts[donor - inMemory.Count + 1] - starts[donor - inMemory.Count]);

    private Head Read(int donor, Span<byte> bytes) =>
        RandomAccess.Read(handle!, bytes, starts[donor - inMemory.Count]) == bytes.Length
            ? MemoryMarshal.Read<Head>(bytes)
            : throw new EndOfStreamException("The temporary file of the day's donors is cut short.");

    private sealed record Held(DueDonor Due, WaitingDonors.Note Note, DonorDetails Details, DonorEdges Edges);

    /// <summary>In the file a donor is this, their edges, and then their details.</summary>
    private readonly record struct Head(
        ulong Key,
        int PlanIndex,
        int UsualSite,
        int Kind,
        int Degree,
        WaitingDonors.Note Note
    );
}
