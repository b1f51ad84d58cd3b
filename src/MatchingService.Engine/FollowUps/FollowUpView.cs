using MatchingService.Storage.Records;

namespace MatchingService.Engine.FollowUps;

/// <summary>A message to a donor about a visit that they know of.</summary>
/// <param name="Id">Use it as the idempotency key of your send.</param>
/// <param name="VisitDate">The date that is cancelled, moved, coming or missed.</param>
/// <param name="Hours">The date's own, or else the recipient's.</param>
/// <param name="MovedTo">For <c>moved</c>: where it takes place now.</param>
/// <param name="NextVisit">For an unsent <c>missed</c>: the next date that suits the donor, if there is one.</param>
/// <param name="Status"><c>cancelled</c> means that it lapsed before it was acked.</param>
internal record FollowUpView(
    Guid Id,
    FollowUpKind Kind,
    string Region,
    string DonorId,
    string RecipientId,
    DateOnly VisitDate,
    string? RecipientName,
    string? RecipientAddress,
    string? Hours,
    Visit? MovedTo,
    Visit? NextVisit,
    NotificationStatus Status,
    DateTimeOffset MadeAt
)
{
    public static FollowUpView Of(FollowUp row, Visit? nextVisit = null) =>
        new(
            row.Id,
            row.Kind,
            row.RegionId,
            row.DonorId,
            row.RecipientId,
            row.VisitDate,
            row.Wording.Name,
            row.Wording.Address,
            row.Wording.Hours,
            row.MovedToDate is { } date ? Visit.Of(row.MovedToRecipientId!, date, row.MovedToWording!) : null,
            nextVisit,
            row.Status,
            row.MadeAt
        );
}

/// <summary>A place and a date to ask the donor to.</summary>
internal sealed record Visit(
    string RecipientId,
    DateOnly Date,
    string? RecipientName,
    string? RecipientAddress,
    string? Hours
)
{
    public static Visit Of(string recipientId, DateOnly date, Wording wording) =>
        new(recipientId, date, wording.Name, wording.Address, wording.Hours);
}

/// <summary>A follow-up, with what its message needs to know of the donor.</summary>
internal sealed record ClaimedFollowUp : FollowUpView
{
    public ClaimedFollowUp(FollowUpView view, IReadOnlyDictionary<string, string>? categories, bool isShort)
        : base(view)
    {
        Categories = categories ?? new Dictionary<string, string>();
        IsShort = isShort;
    }

    /// <summary>The donor's, such as a language and a channel.</summary>
    public IReadOnlyDictionary<string, string> Categories { get; }

    /// <summary>Whether a fresh report has the stock of the donor's group under its target.</summary>
    public bool IsShort { get; }
}
