using MatchingService.Storage.Records;

namespace MatchingService.Engine.Appeals;

/// <summary>What a request does to an appeal that is already stored.</summary>
internal sealed class AppealChange(Appeal stored, AppealRequest request)
{
    /// <summary>Why the change cannot be made; null where it can.</summary>
    public AppealRefusal? Refusal =>
        FixedFieldChanged is { } name
            ? AppealRefusal.Conflict(
                $"The {name} of appeal '{stored.Id}' cannot change, since donors were chosen for it. "
                    + "Close it, and make another under a new id."
            )
        : stored.ClosedAt is not null && ChangesLimits
            ? AppealRefusal.Conflict($"Appeal '{stored.Id}' is closed. Make another under a new id.")
        : null;

    private bool ChangesLimits =>
        request.Actions != stored.Actions
        || request.RadiusKm != stored.RadiusKm
        || request.MaxNotifications != stored.MaxNotifications;

    private string? FixedFieldChanged =>
        request.RecipientId != stored.RecipientId ? "recipientId"
        : (request.VisitDate ?? stored.VisitDate) != stored.VisitDate ? "visitDate"
        : !stored.BloodTypes.ToHashSet().SetEquals(request.BloodTypes ?? []) ? "bloodTypes"
        : !stored.Categories.ToMap().SequenceEqual(AppealCategories.NeedsOf(request.Categories).ToMap()) ? "categories"
        : null;

    /// <summary>Whether it raises a limit. No other change looks for donors, so a repeat adds nobody.</summary>
    public bool AsksForMore(Region region) =>
        request.Actions > stored.Actions
        || (request.RadiusKm ?? region.RadiusKm) > (stored.RadiusKm ?? region.RadiusKm)
        || (request.MaxNotifications ?? int.MaxValue) > (stored.MaxNotifications ?? int.MaxValue);

    public void Apply()
    {
        stored.Actions = request.Actions;
        stored.RadiusKm = request.RadiusKm;
        stored.MaxNotifications = request.MaxNotifications;
    }
}
