using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Imports;

internal sealed record AvailabilityImportQuery
{
    /// <summary>The recipient of rows and calendar events that name none.</summary>
    [FromQuery(Name = "recipientId")]
    public string? RecipientId { get; init; }

    /// <summary>
    /// Whether an iCalendar file is all of its calendar, so that events which it leaves out are closed. Unless given, the
    /// file itself decides.
    /// </summary>
    [FromQuery(Name = "whole")]
    public bool? Whole { get; init; }
}

internal sealed record SupplyImportQuery
{
    /// <summary>The region of rows that name none; <c>default</c> unless given.</summary>
    [FromQuery(Name = "region")]
    public string? Region { get; init; }

    public RegionQuery ToRegions() => new() { Region = Region };
}
