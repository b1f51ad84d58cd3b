using MatchingService.Api.Http;
using MatchingService.Engine.Delivery;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Notifications;

internal sealed record NotificationQuery
{
    /// <summary>Only this local date's.</summary>
    [FromQuery(Name = "date")]
    public DateOnly? Date { get; init; }

    /// <summary>Only those that invite to this date.</summary>
    [FromQuery(Name = "visitDate")]
    public DateOnly? VisitDate { get; init; }

    /// <summary>Only this region's.</summary>
    [FromQuery(Name = "region")]
    public string? Region { get; init; }

    /// <summary>Only this donor's.</summary>
    [FromQuery(Name = "donorId")]
    public string? DonorId { get; init; }

    /// <summary>Only those about this recipient.</summary>
    [FromQuery(Name = "recipientId")]
    public string? RecipientId { get; init; }

    /// <summary>Only this appeal's.</summary>
    [FromQuery(Name = "appealId")]
    public string? AppealId { get; init; }

    /// <summary>
    /// <c>chosen</c>, <c>sent</c>, <c>failed</c> or <c>cancelled</c>. Cancelled ones are listed only when asked for
    /// here.
    /// </summary>
    [FromQuery(Name = "status")]
    public string? Status { get; init; }

    public async Task<NotificationFilter> ReadAsync(NotificationFilter? cursor, FieldErrors errors, MatchingDb db)
    {
        await errors.RegionAsync(db, Region);
        return (cursor ?? new()) with
        {
            Date = Date ?? cursor?.Date,
            VisitDate = VisitDate ?? cursor?.VisitDate,
            Region = Region ?? cursor?.Region,
            DonorId = DonorId ?? cursor?.DonorId,
            RecipientId = RecipientId ?? cursor?.RecipientId,
            AppealId = AppealId ?? cursor?.AppealId,
            Status = errors.Choice<NotificationStatus>("status", Status) ?? cursor?.Status,
        };
    }
}
