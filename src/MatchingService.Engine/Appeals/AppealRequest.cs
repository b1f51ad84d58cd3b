using MatchingService.Core.Graphs;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Appeals;

/// <summary>What a caller asks of an appeal. A new one needs its recipient and its actions.</summary>
/// <example>{"recipientId": "bank-1", "actions": 5, "bloodTypes": ["O-"]}</example>
[KeepsWhatIsLeftOut]
internal record AppealRequest
{
    public required string RecipientId { get; init; }

    /// <summary>The meaningful actions that should follow the appeal, in total. Above 0, and at most 10,000.</summary>
    public required double Actions { get; init; }

    /// <summary>The date to invite to: the region's today unless given, and at most 60 days ahead.</summary>
    public DateOnly? VisitDate { get; init; }

    /// <summary>
    /// The patients' groups. Only donors who are known to suit one of them are asked. Without any, the recipient's own
    /// groups hold as they do in a daily run.
    /// </summary>
    public BloodGroup[]? BloodTypes { get; init; }

    /// <summary>
    /// Only donors who are known to have all of these are asked, as in <c>{"kell": "neg"}</c>. An antigen's usual names
    /// and results may be spelt in any common way.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Categories { get; init; }

    /// <summary>Replaces the region's radius, but never a donor's own.</summary>
    public double? RadiusKm { get; init; }

    /// <summary>The most notifications that the appeal may make, failed and cancelled ones included.</summary>
    public int? MaxNotifications { get; init; }

    /// <summary>What some changes ask of the appeal, which is null where it is new.</summary>
    public static AppealRequest Of(Changes<AppealRequest> changes, Appeal? stored) =>
        changes.Over(
            stored is null
                ? null
                : new()
                {
                    RecipientId = stored.RecipientId,
                    Actions = stored.Actions,
                    VisitDate = stored.VisitDate,
                    BloodTypes = stored.BloodTypes,
                    Categories = stored.Categories.ToMap(),
                    RadiusKm = stored.RadiusKm,
                    MaxNotifications = stored.MaxNotifications,
                }
        );
}
