using MatchingService.Engine.FollowUps;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Donors;

/// <summary>A follow-up, with what the service keeps to send it once.</summary>
internal sealed record StoredFollowUp : FollowUpView
{
    public StoredFollowUp(FollowUp row)
        : base(Of(row))
    {
        Number = row.Number;
        ReadyAt = row.ReadyAt;
        LeasedUntil = row.LeasedUntil;
        ToldWhenReopened = row.ToldWhenReopened;
        IsOutdated = row.IsOutdated;
    }

    /// <summary>Its place in the list.</summary>
    public long Number { get; }

    /// <summary>When webhooks were told of it.</summary>
    public DateTimeOffset? ReadyAt { get; }

    /// <summary>The end of the latest lease that a sender took on it.</summary>
    public DateTimeOffset? LeasedUntil { get; }

    /// <summary>While its date is open again: the messages and the booking that had told the donor of it before.</summary>
    public IReadOnlyList<string>? ToldWhenReopened { get; }

    /// <summary>Whether the donor has since been told that its date takes place.</summary>
    public bool IsOutdated { get; }
}
