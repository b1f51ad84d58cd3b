using MatchingService.Core.Capacity;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day;

/// <summary>Who is notified on a day.</summary>
/// <param name="Book">The room that the day leaves.</param>
internal record ChosenDay(IReadOnlyList<Invitation> Invitations, SlotBook Book);

/// <summary>The same under caps, with why the others are not.</summary>
/// <param name="Outcomes">One for each of the day's donors.</param>
internal sealed record AdmittedDay(IReadOnlyList<Invitation> Invitations, SlotBook Book, DonorOutcome[] Outcomes)
    : ChosenDay(Invitations, Book);

/// <param name="Donor">A position among the day's donors.</param>
/// <param name="Date">One of today's visit dates, counted from 0.</param>
/// <param name="DistanceKm">NaN where the caller keeps no distances.</param>
/// <param name="Candidates">How many of the donor's recipients had room when their turn came.</param>
/// <param name="Propensity">Null where a cap has changed the chance of this choice.</param>
internal readonly record struct Invitation(
    int Donor,
    int Recipient,
    int Date,
    double Weight,
    double DistanceKm,
    int Candidates,
    double? Propensity
)
{
    /// <summary>A choice, on the date that the book gives the donor.</summary>
    public static Invitation Of(
        int place,
        in DonorDay donor,
        Choice choice,
        int candidates,
        SlotBook book,
        double dateDraw
    )
    {
        var recipient = donor.Recipients[choice.Edge];
        var date = book.DateFor(recipient, donor.Dates, dateDraw);
        var distanceKm = donor.DistancesKm.IsEmpty ? double.NaN : donor.DistancesKm[choice.Edge];
        return new(place, recipient, date, donor.Weights[choice.Edge], distanceKm, candidates, choice.Propensity);
    }
}

internal enum DonorOutcome : byte
{
    /// <summary>In no arm today.</summary>
    NotDue,
    Notified,
    NoOpenRecipient,
    HeldByPolicy,

    /// <summary>Their recipients are full, or <c>priced</c> keeps the slots for donors who are worth more.</summary>
    Full,
    DailyLimit,
}
