using MatchingService.Core;

namespace MatchingService.Storage.Records;

/// <summary>
/// Where a run's due donors had no recipient in range. Only a region's latest K days are kept.
/// </summary>
internal sealed class RunReach
{
    public required string RegionId { get; init; }
    public DateOnly Date { get; init; }

    /// <summary>Under flexible timing such a donor is due every day, and under fixed timing once in K.</summary>
    public Timing Timing { get; init; }

    /// <summary>The donors who were due, with or without a recipient in range.</summary>
    public int Due { get; init; }

    /// <summary>Numbers of <see cref="DonorCell"/>.</summary>
    public required int[] Cells { get; init; }

    /// <summary>For each of <see cref="Cells"/>, its due donors who had none.</summary>
    public required int[] Unreached { get; init; }
}
