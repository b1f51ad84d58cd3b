using System.ComponentModel.DataAnnotations.Schema;
using System.Text.Json.Serialization;

namespace MatchingService.Storage.Records;

/// <summary>A donor's place at a recipient on a date, from any channel, and what came of it.</summary>
internal sealed class Booking
{
    /// <summary>A later date is taken for a slip, which would bar its donor for years.</summary>
    public const int MostDaysAhead = 366;

    /// <summary>The caller's own id, or for an appointment that of its notification.</summary>
    public required string Id { get; init; }

    /// <summary>
    /// It stands for an <c>appointment</c> on a notification, until a booking replaces it. No route of bookings shows it.
    /// </summary>
    public bool IsAppointment { get; init; }

    /// <summary>The recipient's.</summary>
    public required string RegionId { get; set; }
    public required string DonorId { get; set; }

    /// <summary>Empty for an appointment that followed no notification and names no site. It only bars.</summary>
    public required string RecipientId { get; set; }
    public DateOnly Date { get; set; }
    public BookingStatus Status { get; set; }

    /// <summary>The last day of the bar that a deferral on site set.</summary>
    public DateOnly? DeferredUntil { get; set; }

    /// <summary>When it was made: the earliest of what its sender says, the day it first arrived, and its own date.</summary>
    public DateOnly BookedOn { get; set; }

    /// <summary>The invitation that is credited with it; null for none.</summary>
    public Guid? NotificationId { get; set; }

    /// <summary>When the sender last changed it, by the sender's clock; null where its last change did not say.</summary>
    [Column(TypeName = "timestamp")]
    public DateTime? UpdatedAt { get; init; }

    /// <summary>The dates and recipients that it has been moved from. A file that still names one is stale.</summary>
    public string[]? LeftVisits { get; init; }
}

/// <summary>Where a booking stands. <c>deferred</c> and <c>donated</c> mean that the donor came.</summary>
internal enum BookingStatus
{
    Booked,
    Cancelled,

    [JsonStringEnumMemberName("noShow")]
    NoShow,
    Deferred,
    Donated,
}
