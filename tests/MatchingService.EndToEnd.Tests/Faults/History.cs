namespace MatchingService.EndToEnd.Tests.Faults;

/// <summary>
/// What clients saw while faults struck, and what the service held at the end. Every donor is due on the first day, and on
/// no other day played. Moments are ticks of one counter, so a call that started after another ended has the greater number.
/// </summary>
internal sealed record History(IReadOnlyDictionary<string, string> RegionOfDonor, DateOnly[] Days)
{
    public List<Reply> Replies { get; } = [];

    public List<OptOut> OptOuts { get; } = [];

    public List<Claim> Claims { get; } = [];

    public List<Claim> FollowUpClaims { get; } = [];

    /// <summary>The donors whose booking, and the closing of whose date, were both confirmed.</summary>
    public List<string> Cancelled { get; } = [];

    public List<NotificationSeen> StoredFollowUps { get; } = [];

    /// <summary>Of notifications and of follow-ups.</summary>
    public List<Ack> Acks { get; } = [];

    public List<Listing> Listings { get; } = [];

    /// <summary>Each answer to a PUT. An appeal is only ever repeated with the same body.</summary>
    public List<AppealSeen> Appeals { get; } = [];

    /// <summary>From the end of each fault until no run was open.</summary>
    public List<TimeSpan> Takeovers { get; } = [];

    public List<RunSeen> Runs { get; } = [];

    public List<NotificationSeen> Stored { get; } = [];

    public List<AppealSeen> StoredAppeals { get; } = [];

    public List<string> StoredOptOuts { get; } = [];

    /// <summary>The notifications that the fairness report counts.</summary>
    public int InLedger { get; set; }

    /// <summary>The notifications that the action report counts.</summary>
    public int InTallies { get; set; }
}

internal sealed record Reply(string Path, int Status, bool HasRetryAfter);

internal sealed record OptOut(string Donor, long Confirmed);

internal sealed record Ack(string Id, long Confirmed);

internal sealed record Claim(
    NotificationSeen Notification,
    long Started,
    DateTimeOffset LeasedFrom,
    DateTimeOffset LeasedUntil
);

/// <summary>One read of all the notifications that are not cancelled.</summary>
internal sealed record Listing(long Started, NotificationSeen[] Items);

/// <param name="Appeal">Null for one of the daily run.</param>
internal sealed record NotificationSeen(string Id, string Donor, string Status, string Appeal = null);

internal sealed record AppealSeen(string Id, int Notified);

internal sealed record RunSeen(string Region, DateOnly Date, string Status, int Notified, int Attempts);
