using MatchingService.Core.Graphs;
using MatchingService.Storage.Formats;

namespace MatchingService.Engine.Appeals;

/// <summary>What a caller asks of an appeal. A field that is left out keeps its stored value.</summary>
/// <example>{"recipientId": "bank-1", "actions": 5, "bloodTypes": ["O-"]}</example>
internal record AppealRequest : PartialBody
{
    public required string RecipientId { get; init; }

    /// <summary>The meaningful actions that the appeal should bring, in total. Above 0, and at most 10,000.</summary>
    public required double Actions { get; init; }

    /// <summary>The date to invite to: the region's today unless given, and at most 60 days ahead.</summary>
    public DateOnly? VisitDate { get; init; }

    /// <summary>
    /// The patients' groups. Only donors who are known to suit one of them are asked. Without any, the recipient's own
    /// groups hold as they do in a daily run.
    /// </summary>
    public BloodGroup[]? BloodTypes
    {
        get;
        init => field = Given(value);
    }

    /// <summary>Replaces the region's radius, but never a donor's own.</summary>
    public double? RadiusKm
    {
        get;
        init => field = Given(value);
    }

    /// <summary>The most notifications that the appeal may make, failed and cancelled ones included.</summary>
    public int? MaxNotifications
    {
        get;
        init => field = Given(value);
    }
}
