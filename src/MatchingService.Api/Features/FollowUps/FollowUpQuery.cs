using MatchingService.Api.Http;
using MatchingService.Engine.FollowUps;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.FollowUps;

internal sealed record FollowUpQuery
{
    /// <summary>Only this region's.</summary>
    [FromQuery(Name = "region")]
    public string? Region { get; init; }

    /// <summary>Only this donor's.</summary>
    [FromQuery(Name = "donorId")]
    public string? DonorId { get; init; }

    /// <summary>Only those about this recipient.</summary>
    [FromQuery(Name = "recipientId")]
    public string? RecipientId { get; init; }

    /// <summary>Only those about this date.</summary>
    [FromQuery(Name = "visitDate")]
    public DateOnly? VisitDate { get; init; }

    /// <summary><c>cancelled</c>, <c>moved</c>, <c>reminder</c> or <c>missed</c>.</summary>
    [FromQuery(Name = "kind")]
    public string? Kind { get; init; }

    /// <summary>
    /// <c>chosen</c>, <c>sent</c>, <c>failed</c> or <c>cancelled</c>. Those that lapsed are <c>cancelled</c>, and are
    /// listed only when asked for here.
    /// </summary>
    [FromQuery(Name = "status")]
    public string? Status { get; init; }

    public async Task<FollowUpFilter> ReadAsync(FollowUpFilter? cursor, FieldErrors errors, MatchingDb db)
    {
        await errors.RegionAsync(db, Region);
        return (cursor ?? new()) with
        {
            Region = Region ?? cursor?.Region,
            DonorId = DonorId ?? cursor?.DonorId,
            RecipientId = RecipientId ?? cursor?.RecipientId,
            VisitDate = VisitDate ?? cursor?.VisitDate,
            Kind = errors.Choice<FollowUpKind>("kind", Kind) ?? cursor?.Kind,
            Status = errors.Choice<NotificationStatus>("status", Status) ?? cursor?.Status,
        };
    }
}
