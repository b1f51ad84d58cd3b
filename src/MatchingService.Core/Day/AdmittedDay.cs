using MatchingService.Core.Capacity;

namespace MatchingService.Core.Day;

/// <summary>Who is notified on a day under caps, and why the others are not.</summary>
/// <param name="Outcomes">One for each of the day's donors.</param>
/// <param name="Book">The room that the day leaves.</param>
internal sealed record AdmittedDay(IReadOnlyList<Invitation> Invitations, DonorOutcome[] Outcomes, SlotBook Book);

/// <param name="Donor">A position among the day's donors.</param>
/// <param name="Date">One of today's visit dates, counted from 0.</param>
/// <param name="Candidates">How many of the donor's recipients had room when their turn came.</param>
/// <param name="Propensity">Null where a cap has changed the chance of this choice.</param>
internal readonly record struct Invitation(
    int Donor,
    int Recipient,
    int Date,
    double Weight,
    int Candidates,
    double? Propensity
);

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
