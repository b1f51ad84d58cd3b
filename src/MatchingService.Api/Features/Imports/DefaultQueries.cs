using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Imports;

internal sealed record AvailabilityImportQuery
{
    /// <summary>The recipient of rows and calendar events that name none.</summary>
    [FromQuery(Name = "recipientId")]
    public string? RecipientId { get; init; }
}

internal sealed record StockImportQuery
{
    /// <summary>The region of rows that name none; <c>default</c> unless given.</summary>
    [FromQuery(Name = "region")]
    public string? Region { get; init; }
}
