using System.Runtime.InteropServices;
using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Features;

namespace MatchingService.Engine.Runs;

/// <summary>What a <see cref="Pick"/> needs of its donor.</summary>
internal readonly record struct DonorDetails(string Id, DonorFacts Facts, BloodGroup? BloodType);

/// <summary>A notification before it is stored.</summary>
internal sealed record Pick(string DonorId, string? DonorAttributes, float[] Features, PickNumbers Numbers)
{
    public static SpoolFormat<Pick> Format { get; } = SpoolFormat.ById<Pick>(pick => pick.DonorId, Write, Read);

    private static void Write(BinaryWriter writer, Pick pick)
    {
        writer.Write(pick.DonorId);
        writer.Write(pick.DonorAttributes ?? "");
        writer.Write(MemoryMarshal.AsBytes(pick.Features.AsSpan()));
        writer.WritePlain(pick.Numbers);
    }

    private static Pick Read(BinaryReader reader)
    {
        var (donorId, attributes) = (reader.ReadString(), reader.ReadString());
        var features = new float[FeatureCatalogue.Count];
        reader.ReadExactly(MemoryMarshal.AsBytes(features.AsSpan()));
        return new(donorId, attributes.Length > 0 ? attributes : null, features, reader.ReadPlain<PickNumbers>());
    }
}

/// <summary>
/// <paramref name="Recipient"/> and <paramref name="Arm"/> are positions in the <see cref="RegionDay"/>.
/// </summary>
internal readonly record struct PickNumbers(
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
