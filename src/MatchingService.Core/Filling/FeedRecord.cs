namespace MatchingService.Core.Filling;

/// <summary>What a region has sent and heard lately. Failed and cancelled invitations are left out.</summary>
/// <param name="Bookings">The bookings that invitations are credited with, on the day that each arrived, cancelled since or not.</param>
/// <param name="Donations">The credited donations that had no booking, on their own dates.</param>
internal sealed record FeedRecord(
    IReadOnlyList<Invited> Invited,
    IReadOnlyList<Answered> Bookings,
    IReadOnlyList<Answered> Donations,
    IReadOnlyList<Arrived> Arrivals
)
{
    public static FeedRecord Empty { get; } = new([], [], [], []);
}

/// <summary>One day's invitations to one date.</summary>
/// <param name="Owner">The region or the recipient whose they are.</param>
/// <param name="Model">What scored them. Weights of different models are on different scales.</param>
/// <param name="Predicted">The slots that they were first taken to fill: weight × the operator's show rate.</param>
internal sealed record Invited(
    string Owner,
    string Model,
    DateOnly SentOn,
    DateOnly VisitDate,
    double Weight,
    double Predicted,
    long Notifications
)
{
    public int NoticeDays() => VisitDate.DayNumber - SentOn.DayNumber;
}

/// <summary>The answers of one day to the invitations of another.</summary>
internal sealed record Answered(string Owner, string Model, DateOnly SentOn, DateOnly AnsweredOn, long Answers);

/// <summary>The bookings for one date that arrived on one day, from any channel.</summary>
/// <param name="Ahead">Those that were known before their outcome was.</param>
/// <param name="Unprompted">Those that stand, and that no invitation is credited with.</param>
/// <param name="Cancelled">Those of <paramref name="Ahead"/> that were cancelled although the date stayed open.</param>
internal sealed record Arrived(
    string Owner,
    DateOnly ArrivedOn,
    DateOnly VisitDate,
    long Ahead,
    long Unprompted,
    long Cancelled
);

/// <summary>
/// What a region reports of its invitations. <c>bookings</c>: they arrive before the visit, so silence counts.
/// <c>visits</c>: most are known only afterwards. <c>none</c>: too little of either, so the model is believed.
/// </summary>
internal enum Feed
{
    None,
    Visits,
    Bookings,
}
