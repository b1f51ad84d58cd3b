using System.Text.Json;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Delivery;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Donors;

/// <summary>A notification, with what was known of the donor when it was chosen.</summary>
internal sealed record StoredNotification : NotificationView
{
    public StoredNotification(NotificationView view, Notification row, DateTimeOffset? leasedUntil)
        : base(view)
    {
        RunId = row.RunId;
        BloodType = row.BloodType;
        LeasedUntil = leasedUntil;
        ExpectedVisits = row.ExpectedVisits;
        RandAttempt = row.RandAttempt;
        RandWeight = row.RandWeight;
        MaxWeight = row.MaxWeight;
        Features = FeatureCatalogue
            .Names.Zip(row.Features)
            .Where(feature => float.IsFinite(feature.Second))
            .ToDictionary();
        DonorAttributes = row.DonorAttributes is null ? null : JsonElement.Parse(row.DonorAttributes);
        RecipientAttributes = row.RecipientAttributes is null ? null : JsonElement.Parse(row.RecipientAttributes);
    }

    /// <summary>The run, or the round of an appeal, that made it.</summary>
    public Guid RunId { get; }

    public BloodGroup? BloodType { get; }

    /// <summary>The end of the latest lease that a sender took on it. Null once it is no longer unsent.</summary>
    public DateTimeOffset? LeasedUntil { get; }

    /// <summary>The part of a slot that it fills.</summary>
    public double? ExpectedVisits { get; }

    /// <summary>Which try at the donor <c>rand</c> would have made that day: 0 for none.</summary>
    public int? RandAttempt { get; }

    /// <summary>The weight that <c>rand</c> would have had from the donor that day.</summary>
    public double? RandWeight { get; }

    /// <summary>The same for <c>max</c>.</summary>
    public double? MaxWeight { get; }

    /// <summary>What the model was given, without the missing values. A city is its code.</summary>
    public IReadOnlyDictionary<string, float> Features { get; }

    public JsonElement? DonorAttributes { get; }

    public JsonElement? RecipientAttributes { get; }
}
