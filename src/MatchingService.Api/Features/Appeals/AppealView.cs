using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Appeals;
using MatchingService.Engine.Delivery;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Appeals;

/// <summary>An appeal, and how far it has got.</summary>
/// <param name="Categories">What its donors must have, with each antigen in one spelling.</param>
/// <param name="RadiusKm">Null for the region's.</param>
/// <param name="Notified">The notifications made, those cancelled or failed since included.</param>
/// <param name="Lost">Those of them that failed or were cancelled.</param>
/// <param name="Expected">The actions that are expected to follow the others: the sum of their weights.</param>
/// <param name="Shortfall">How far <c>expected</c> is below <c>actions</c>, or 0.</param>
/// <param name="MeaningfulActions">The notifications that have been acted on so far.</param>
/// <param name="Skipped">The region's donors whom the latest search could not ask, by reason.</param>
/// <param name="Spare">Those whom it could have asked, and did not.</param>
/// <param name="LimitedBy">
/// What kept the latest search short: <c>donors</c>, <c>slots</c> or <c>maxNotifications</c>. Null where it found
/// enough.
/// </param>
/// <param name="Wider">What greater radii would have added to the latest search, where it ran out of donors.</param>
/// <param name="MatchedAt">The time of the latest search.</param>
/// <param name="DryRun">True for a preview, of which nothing was stored.</param>
internal sealed record AppealView(
    string Id,
    string Region,
    string RecipientId,
    double Actions,
    DateOnly VisitDate,
    BloodGroup[] BloodTypes,
    IReadOnlyDictionary<string, string> Categories,
    double? RadiusKm,
    int? MaxNotifications,
    AppealStatus Status,
    int Notified,
    int Lost,
    double Expected,
    double Shortfall,
    int MeaningfulActions,
    SkipCounts Skipped,
    int Spare,
    string? LimitedBy,
    IReadOnlyList<WiderRadius> Wider,
    IReadOnlyList<string> Warnings,
    DateTimeOffset CreatedAt,
    DateTimeOffset MatchedAt,
    DateTimeOffset? ClosedAt,
    bool DryRun = false
)
{
    /// <summary>Only in a dry run: the first 1,000 notifications that the call would add, best first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<NotificationView>? Notifications { get; init; }

    /// <param name="today">The date in the appeal's region.</param>
    public static AppealView Of(AppealState state, DateOnly today)
    {
        var appeal = state.Appeal;
        var findings = appeal.Findings;
        return new(
            appeal.Id,
            appeal.RegionId,
            appeal.RecipientId,
            appeal.Actions,
            appeal.VisitDate,
            appeal.BloodTypes,
            appeal.Categories.ToMap(),
            appeal.RadiusKm,
            appeal.MaxNotifications,
            state.StatusOn(today),
            state.Notified,
            state.Notified - state.Live,
            state.Expected,
            state.Shortfall,
            state.MeaningfulActions,
            findings.Skipped,
            findings.Spare,
            findings.LimitedBy is { } limit ? JsonNamingPolicy.CamelCase.ConvertName(limit.ToString()) : null,
            findings.Wider,
            findings.Warnings,
            appeal.CreatedAt,
            appeal.MatchedAt,
            appeal.ClosedAt
        );
    }
}
