namespace MatchingService.Engine.Imports.Donors;

/// <summary>How a column bears on whether a donor may be notified.</summary>
internal enum BarSense
{
    /// <summary>Yes means that the donor may be notified.</summary>
    OptedIn,

    /// <summary>Yes, or a date, means that the donor opted out.</summary>
    OptedOut,

    Eligible,
    Deferred,
    PermanentlyDeferred,

    /// <summary>Words such as active, withdrawn or deferred.</summary>
    Status,

    /// <summary>
    /// The reason for a deferral, or its start. It bars where the row says nothing else of the deferral.
    /// </summary>
    DeferralDetail,

    PausedUntil,
    DeferredUntil,
    NextEligibleOn,
    LastDonatedOn,
}

internal readonly record struct BarColumn(int Place, BarSense Sense)
{
    public bool IsConsent => Sense is BarSense.OptedIn or BarSense.OptedOut;

    public bool IsDeferral => !IsConsent && Sense is not (BarSense.PausedUntil or BarSense.LastDonatedOn);
}
