using MatchingService.Storage.Records;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>What the cells of one row say of its donor's bars.</summary>
internal record struct RowBars
{
    // A list may be this much older than its import, so a date that passed since then still explains "not eligible".
    private const int ListAgeDays = 30;

    /// <summary>Null where the row says nothing of consent.</summary>
    public bool? OptedOut { get; set; }

    public DateOnly? PausedUntil { get; set; }

    public DateOnly? DeferralEnd { get; set; }

    /// <summary>The day before the donor is next eligible.</summary>
    public DateOnly? LastIneligibleDay { get; set; }

    public DateOnly? LastDonatedOn { get; set; }

    /// <summary>The strongest thing that a flag or a status says of deferral.</summary>
    public Standing Deferral { get; set; }

    /// <summary>The column that <see cref="Deferral"/> came from.</summary>
    public int DeferralAt { get; set; }

    /// <summary>Whether a bar rests on a cell that could not be read, or that may be out of place.</summary>
    public bool IsGuess { get; set; }

    public static DateOnly? Later(DateOnly? one, DateOnly? other) => one is null || other > one ? other : one;

    /// <summary>Whether the row defers its donor, and gives no date that could be the end of it.</summary>
    public readonly bool LacksEnd(DateOnly today)
    {
        var hasRecentEnd = Later(DeferralEnd, LastIneligibleDay) >= today.AddDays(-ListAgeDays);
        return Deferral switch
        {
            Standing.Deferred => !hasRecentEnd && DeferralEnd is null,
            Standing.Ineligible => !hasRecentEnd,
            _ => false,
        };
    }

    public readonly DateOnly? DeferredUntil(DateOnly today) =>
        Deferral == Standing.DeferredForGood || LacksEnd(today) ? Donor.ForGood : Later(DeferralEnd, LastIneligibleDay);

    public readonly bool Bars(DateOnly today) => OptedOut == true || Later(PausedUntil, DeferredUntil(today)) >= today;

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
        };
}
