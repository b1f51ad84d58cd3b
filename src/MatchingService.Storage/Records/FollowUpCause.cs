namespace MatchingService.Storage.Records;

/// <summary>
/// What one statement did that may make or end follow-ups. A deferred trigger takes the row away as its transaction
/// commits, so no other transaction ever sees one.
/// </summary>
internal sealed class FollowUpCause
{
    public long Id { get; init; }

    /// <summary>Donors who may be due a follow-up.</summary>
    public string[]? DonorIds { get; init; }

    /// <summary>Donors whose waiting follow-ups, if they have any, may have lapsed.</summary>
    public string[]? WaitingIds { get; init; }
    public string[]? ErasedIds { get; init; }

    /// <summary>Recipients whose dates may have closed, opened or moved.</summary>
    public string[]? RecipientIds { get; init; }

    /// <summary>The places of <see cref="BookedDates"/>.</summary>
    public string[]? BookedRecipientIds { get; init; }
    public DateOnly[]? BookedDates { get; init; }
}
