using System.ComponentModel.DataAnnotations.Schema;

namespace MatchingService.Api.Notifications;

/// <summary>A donor matched to a recipient. The table has a partition for each week of ids, so bound the id in every query that can.</summary>
internal sealed class Notification
{
    /// <summary>See <see cref="Matching.RunIds"/>.</summary>
    public Guid Id { get; init; }

    public Guid RunId { get; init; }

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

    public NotificationStatus Status { get; init; }

    public bool MeaningfulAction { get; init; }

    public DateTimeOffset? LeasedUntil { get; init; }

    /// <summary>The catalogue's features as they were when it was chosen, so that training never sees the future.</summary>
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

/// <summary>A donor, and the recipient to tell them about.</summary>
/// <param name="Id">Use it as the idempotency key of your send. Null only in a dry run.</param>
/// <param name="Weight">The model's chance of a meaningful action.</param>
/// <param name="Candidates">How many of the donor's recipients were open.</param>
/// <param name="Propensity">The chance that the policy made this choice; null where it is not known exactly.</param>
/// <param name="Arm">Null outside an experiment.</param>
internal sealed record NotificationView(
    Guid? Id,
    DateOnly Date,
    string Region,
    string DonorId,
    string RecipientId,
    double Weight,
    double DistanceKm,
    int Candidates,
    double? Propensity,
    string? Arm,
    NotificationStatus Status,
    bool MeaningfulAction
)
{
    public static IQueryable<NotificationView> Of(IQueryable<Notification> rows) =>
        rows.Select(row => new NotificationView(
            row.Id,
            row.Date,
            row.RegionId,
            row.DonorId,
            row.RecipientId,
            row.Weight,
            row.DistanceKm,
            row.Candidates,
            row.Propensity,
            row.Arm == "" ? null : row.Arm,
            row.Status,
            row.MeaningfulAction
        ));
}
