using System.ComponentModel.DataAnnotations.Schema;
using MatchingService.Core.Graphs;
using MatchingService.Tables;

namespace MatchingService.Storage.Records;

/// <summary>
/// A donor matched to a recipient. The table has a partition for each week of ids, so bound the id in every query that
/// can.
/// </summary>
internal sealed class Notification
{
    /// <summary>See <see cref="RunIds"/>.</summary>
    public Guid Id { get; init; }

    /// <summary>Its <see cref="Batch"/>.</summary>
    public Guid RunId { get; init; }

    /// <summary>Null for one of the daily run.</summary>
    public string? AppealId { get; init; }

    public DateOnly Date { get; init; }

    public required string RegionId { get; init; }

    public required string DonorId { get; init; }

    public required string RecipientId { get; init; }

    /// <summary>Empty outside an experiment.</summary>
    public required string Arm { get; init; }

    public double Weight { get; init; }

    public double DistanceKm { get; init; }

    public int Candidates { get; init; }

    public double? Propensity { get; init; }

    /// <summary>
    /// Which try at the donor <c>rand</c> would have made that day: 0 for none, and above 1 after failed sends. Null in
    /// rows of the first release, which give nothing back to the ledger.
    /// </summary>
    public short? RandAttempt { get; init; }

    /// <summary>What <c>rand</c> would have had from the donor that day, in expectation.</summary>
    public double? RandWeight { get; init; }

    /// <summary>What <c>max</c> would have had.</summary>
    public double? MaxWeight { get; init; }

    public NotificationStatus Status { get; init; }

    /// <summary>Whose change cancelled it. It counts only under that status, and null then means the donor.</summary>
    public CancelReason? CancelReason { get; init; }

    /// <summary>The date that it invites to. Null in rows of the first release: it is <see cref="Date"/>.</summary>
    public DateOnly? VisitDate { get; init; }

    /// <summary>The part of a slot that it fills: weight × show rate. Null in rows of the first release.</summary>
    public double? ExpectedVisits { get; init; }

    /// <summary>The donor's group when they were chosen.</summary>
    public BloodGroup? BloodType { get; init; }

    public bool MeaningfulAction { get; init; }

    /// <summary>
    /// The catalogue's features as they were when it was chosen, so that training never sees the future.
    /// </summary>
    public required float[] Features { get; init; }

    [Column(TypeName = "jsonb")]
    public string? DonorAttributes { get; init; }

    [Column(TypeName = "jsonb")]
    public string? RecipientAttributes { get; init; }
}

/// <summary>Where a notification stands. <c>sent</c> is final.</summary>
internal enum NotificationStatus
{
    Chosen,
    Sent,
    Failed,
    Cancelled,
}

/// <summary>Whose change cancelled a notification.</summary>
internal enum CancelReason
{
    /// <summary>They are barred or erased, or their place or blood group no longer suits.</summary>
    Donor,

    /// <summary>It closed or retired, or its place or blood groups no longer suit.</summary>
    Recipient,
}
