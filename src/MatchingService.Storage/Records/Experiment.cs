using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace MatchingService.Storage.Records;

/// <summary>
/// An A/B test of policies or models in one region. Runs from <see cref="From"/> to <see cref="To"/> use it until it is
/// stopped.
/// </summary>
internal sealed class Experiment
{
    public required string Id { get; init; }

    public required string RegionId { get; set; }

    public DateOnly From { get; set; }

    public DateOnly To { get; set; }

    /// <summary>Control first.</summary>
    public required IReadOnlyList<ExperimentArm> Arms { get; set; }

    /// <summary>Makes the split independent of every other experiment's.</summary>
    public required string Salt { get; init; }

    public DateTimeOffset? StoppedAt { get; set; }

    public ExperimentStatus StatusOn(DateOnly today) =>
        StoppedAt is not null ? ExperimentStatus.Stopped
        : today < From ? ExperimentStatus.Scheduled
        : today <= To ? ExperimentStatus.Running
        : ExperimentStatus.Finished;

    /// <summary>
    /// The donor's arm, from the first 53 bits of SHA-256("salt:id"). Stored experiments depend on it, so it never
    /// changes.
    /// </summary>
    public int ArmOf(string donorId)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{Salt}:{donorId}"));
        var position =
            (BinaryPrimitives.ReadUInt64BigEndian(hash) >> 11) / (double)(1UL << 53) * Arms.Sum(arm => arm.Share);
        var index = 0;
        while (index < Arms.Count - 1 && (position -= Arms[index].Share) >= 0)
        {
            index++;
        }

        return index;
    }
}

/// <summary>A part of the region's donors, and the policy and the model that they get.</summary>
internal sealed record ExperimentArm
{
    public required string Name { get; init; }

    /// <summary>The arm's share of the region's donors.</summary>
    public required double Share { get; init; }

    public required PolicyChoice Policy { get; init; }

    /// <summary>The model that scores the arm's donors. Null is the region's model, or else the active one.</summary>
    public string? ModelId { get; init; }
}

/// <summary>Where an experiment stands in time.</summary>
internal enum ExperimentStatus
{
    Scheduled,
    Running,
    Finished,
    Stopped,
}
