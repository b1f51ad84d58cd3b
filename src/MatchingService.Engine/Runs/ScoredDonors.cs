using System.Runtime.InteropServices;
using System.Text.Json;
using MatchingService.Core.Graphs;
using MatchingService.Storage;
using Microsoft.Win32.SafeHandles;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Holds the due donors of a day under caps, who are read several times and in any order. What does not fit in memory
/// goes to a temporary file. One thread at a time adds, and then any may read.
/// </summary>
internal sealed class ScoredDonors(long mostBytesInMemory = 128 << 20) : IDisposable
{
    private const int BytesOfAnEdge = sizeof(int) + (2 * sizeof(double));

    /// <summary>Roughly, with their texts.</summary>
    private const int BytesOfADonor = 300;

    private readonly List<(DonorDetails Details, DonorEdges Edges)> inMemory = [];
    private readonly List<Place> inFile = [];
    private Memory<int> spareRecipients;
    private Memory<double> spareNumbers;
    private long bytesInMemory;
    private FileStream? file;
    private SafeFileHandle? handle;

    /// <summary>The donor's number is how many were added before.</summary>
    public void Add(
        DonorDetails details,
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> distancesKm
    )
    {
        bytesInMemory += BytesOfADonor + (recipients.Length * BytesOfAnEdge);
        if (bytesInMemory <= mostBytesInMemory)
        {
            var edges = new DonorEdges(
                Keep(recipients, ref spareRecipients),
                Keep(weights, ref spareNumbers),
                Keep(distancesKm, ref spareNumbers)
            );
            inMemory.Add((details, edges));
            return;
        }

        file ??= TemporaryFile.Open();
        var json = JsonSerializer.SerializeToUtf8Bytes(details);
        inFile.Add(new Place(file.Position, recipients.Length, json.Length));
        file.Write(MemoryMarshal.AsBytes(weights));
        file.Write(MemoryMarshal.AsBytes(distancesKm));
        file.Write(MemoryMarshal.AsBytes(recipients));
        file.Write(json);
    }

    /// <summary>Call it between the last addition and the first reading.</summary>
    public void Complete()
    {
        file?.Flush();
        handle = file?.SafeFileHandle;
    }

    public DonorEdges EdgesOf(int donor)
    {
        if (donor < inMemory.Count)
        {
            return inMemory[donor].Edges;
        }

        var (start, degree, _) = inFile[donor - inMemory.Count];
        var bytes = degree <= 256 ? stackalloc byte[degree * BytesOfAnEdge] : new byte[degree * BytesOfAnEdge];
        Read(start, bytes);
        var numbers = MemoryMarshal.Cast<byte, double>(bytes[..(2 * degree * sizeof(double))]).ToArray();
        var recipients = MemoryMarshal.Cast<byte, int>(bytes[(2 * degree * sizeof(double))..]).ToArray();
        return new DonorEdges(recipients, numbers.AsMemory(0, degree), numbers.AsMemory(degree));
    }

    public DonorDetails DetailsOf(int donor)
    {
        if (donor < inMemory.Count)
        {
            return inMemory[donor].Details;
        }

        var (start, degree, length) = inFile[donor - inMemory.Count];
        var json = new byte[length];
        Read(start + (degree * BytesOfAnEdge), json);
        return JsonSerializer.Deserialize<DonorDetails>(json);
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

    private void Read(long start, Span<byte> bytes)
    {
        if (RandomAccess.Read(handle!, bytes, start) < bytes.Length)
        {
            throw new EndOfStreamException("The temporary file of the day's donors is cut short.");
        }
    }

    private readonly record struct Place(long Start, int Degree, int DetailsLength);
}
