using System.Runtime.InteropServices;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Features;

namespace MatchingService.Engine.Runs;

/// <summary>What a <see cref="Pick"/> needs of its donor.</summary>
internal readonly record struct DonorDetails(string Id, DonorFacts Facts, BloodGroup? BloodType);

/// <summary>
/// A notification before it is stored. <paramref name="Recipient"/> and <paramref name="Arm"/> are positions in the
/// <see cref="RegionDay"/>.
/// </summary>
internal sealed record Pick(
    string DonorId,
    int Recipient,
    int Arm,
    double Weight,
    double DistanceKm,
    int Candidates,
    double? Propensity,
    float[] Features,
    string? DonorAttributes,
    Baseline Baseline,
    DateOnly VisitDate,
    BloodGroup? BloodType
)
{
    public static SpoolFormat<Pick> Format { get; } = new(pick => pick.DonorId, Write, Read);

    private static void Write(BinaryWriter writer, Pick pick)
    {
        writer.Write(pick.DonorId);
        writer.Write(pick.DonorAttributes ?? "");
        writer.Write(MemoryMarshal.AsBytes(pick.Features.AsSpan()));
        var numbers = new Numbers(
            pick.Recipient,
            pick.Arm,
            pick.Weight,
            pick.DistanceKm,
            pick.Candidates,
            pick.Propensity,
            pick.Baseline,
            pick.VisitDate,
            pick.BloodType
        );
        writer.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<Numbers>(in numbers)));
    }

    private static Pick Read(BinaryReader reader)
    {
        var donorId = reader.ReadString();
        var attributes = reader.ReadString();
        var features = new float[FeatureCatalogue.Count];
        reader.ReadExactly(MemoryMarshal.AsBytes(features.AsSpan()));
        var numbers = default(Numbers);
        reader.ReadExactly(MemoryMarshal.AsBytes(new Span<Numbers>(ref numbers)));
        return new(
            donorId,
            numbers.Recipient,
            numbers.Arm,
            numbers.Weight,
            numbers.DistanceKm,
            numbers.Candidates,
            numbers.Propensity,
            features,
            attributes.Length > 0 ? attributes : null,
            numbers.Baseline,
            numbers.VisitDate,
            numbers.BloodType
        );
    }

    /// <summary>Written as it lies in memory, since only the process that wrote it reads it.</summary>
    private readonly record struct Numbers(
        int Recipient,
        int Arm,
        double Weight,
        double DistanceKm,
        int Candidates,
        double? Propensity,
        Baseline Baseline,
        DateOnly VisitDate,
        BloodGroup? BloodType
    );
}
