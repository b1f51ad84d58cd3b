using MatchingService.Storage.Records;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>What the cells of one row say of its donor's bars.</summary>
internal record struct RowBars
{
    // A list may be this much older than its import, so a date that passed since then still explains "not eligible".
    private const int ListAgeDays = 30;

    /// <summary>Null where the row says nothing of consent.</summary>
    public bool? OptedOut { get; set; }

    /// <summary>True for a yes under <c>optedIn</c>, false where that cell says nothing, and null without one.</summary>
    public bool? Consents { get; set; }

    public DateOnly? PausedUntil { get; set; }

    public DateOnly? DeferralEnd { get; set; }

    /// <summary>The day before the donor is next eligible.</summary>
    public DateOnly? LastIneligibleDay { get; set; }

    public DateOnly? LastDonatedOn { get; set; }

    /// <summary>The strongest thing that a flag or a status says of deferral.</summary>
    public BarStatus Deferral { get; set; }

    /// <summary>The strongest kind of column that defers the donor.</summary>
    public OpenDeferral? DeferredBy { get; set; }

    /// <summary>The strongest kind of column that clears them.</summary>
    public OpenDeferral? ClearedBy { get; set; }

    /// <summary>Whether a cell speaks of a deferral or its reason, which a donation then does not explain.</summary>
    public bool NamesDeferral { get; set; }

    /// <summary>Whether a deferral rests on a value that could not be read. It may be a test's result.</summary>
    public bool HasUnreadFlag { get; set; }

    /// <summary>Whether a bar rests on a cell that could not be read, or that may be out of place.</summary>
    public bool IsGuess { get; set; }

    public static DateOnly? Later(DateOnly? one, DateOnly? other) => one is null || other > one ? other : one;

    /// <summary>Whether the row defers its donor, and gives no date that could be the end of it.</summary>
    public readonly bool LacksEnd(DateOnly today)
    {
        var hasRecentEnd = Later(DeferralEnd, LastIneligibleDay) >= today.AddDays(-ListAgeDays);
        return Deferral switch
        {
            BarStatus.Deferred => !hasRecentEnd && DeferralEnd is null,
            BarStatus.Ineligible => !hasRecentEnd,
            _ => false,
        };
    }

    public readonly DateOnly? DeferredUntil(DateOnly today) =>
        Deferral == BarStatus.DeferredForGood || (HasUnreadFlag && LacksEnd(today))
            ? Donor.ForGood
            : Later(DeferralEnd, LastIneligibleDay);

    /// <summary>Null unless the row defers its donor until a later list clears them.</summary>
    public readonly OpenDeferral? OpenDeferralOn(DateOnly today) =>
        LacksEnd(today) && !HasUnreadFlag ? DeferredBy : null;

    public readonly bool Bars(DateOnly today) =>
        OptedOut == true || LacksEnd(today) || Later(PausedUntil, DeferredUntil(today)) >= today;

    /// <summary>Takes what one flag or status says of deferral.</summary>
    public void Note(BarStatus status, OpenDeferral column)
    {
        Deferral = status > Deferral ? status : Deferral;
        NamesDeferral |= status == BarStatus.Deferred;
        DeferredBy = Stronger(DeferredBy, status >= BarStatus.Deferred ? column : null);
        ClearedBy = Stronger(ClearedBy, status == BarStatus.Clear ? column : null);
    }

    /// <summary>The stronger of two readings of one row.</summary>
    public readonly RowBars Join(RowBars other) =>
        this with
        {
            OptedOut = OptedOut | other.OptedOut,
            PausedUntil = Later(PausedUntil, other.PausedUntil),
            DeferralEnd = Later(DeferralEnd, other.DeferralEnd),
            LastIneligibleDay = Later(LastIneligibleDay, other.LastIneligibleDay),
            LastDonatedOn = Later(LastDonatedOn, other.LastDonatedOn),
            Deferral = Deferral > other.Deferral ? Deferral : other.Deferral,
            DeferredBy = Stronger(DeferredBy, other.DeferredBy),
            NamesDeferral = NamesDeferral || other.NamesDeferral,
            HasUnreadFlag = HasUnreadFlag || other.HasUnreadFlag,
        };

    private static OpenDeferral? Stronger(OpenDeferral? one, OpenDeferral? other) =>
        one is null || other < one ? other : one;
}
