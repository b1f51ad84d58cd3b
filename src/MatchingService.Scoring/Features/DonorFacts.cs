namespace MatchingService.Scoring.Features;

/// <summary>What a model may know about a donor on one day. Null is unknown.</summary>
internal readonly record struct DonorFacts
{
    /// <summary>The day on which the features are taken.</summary>
    public DateOnly Day { get; init; }

    public float? Age { get; init; }

    public string? City { get; init; }

    public float? FriendCount { get; init; }

    public float? HubViews30d { get; init; }

    public float? ActiveDays30d { get; init; }

    public DateOnly? JoinedOn { get; init; }

    public DateOnly? LastNotifiedOn { get; init; }

    public DateOnly? LastActionOn { get; init; }

    public int LocalDonors { get; init; }

    public int? PastNotifications { get; init; }

    /// <summary>The recipient of each notification that the donor acted on.</summary>
    public string[]? ActedAt { get; init; }

    /// <summary>See <see cref="Core.Graphs.UsualSite"/>.</summary>
    public string? UsualSite { get; init; }

    /// <summary>Whether the blood service named their usual site.</summary>
    public bool HasHomeSite { get; init; }

    /// <summary>It may be a list's, and so not among <see cref="GaveOn"/>.</summary>
    public DateOnly? LastDonatedOn { get; init; }

    /// <summary>The dates of their latest donations, the oldest first.</summary>
    public DateOnly[]? GaveOn { get; init; }

    /// <summary>Where each of those was given. Null is a place that is not known.</summary>
    public string?[]? GaveAt { get; init; }

    public int? Donations365d { get; init; }

    /// <summary>
    /// The dates on which the donor cannot come, laid out like <see cref="RecipientFacts.OpenDates"/>.
    /// </summary>
    public uint UnsuitedDates { get; init; }

    /// <summary>A JSON object of numbers and categories, parsed only for a model that uses one of them.</summary>
    public string? AttributesJson { get; init; }
}
