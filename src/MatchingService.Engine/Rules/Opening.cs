using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>A recipient must be open on the visit date.</summary>
internal sealed class Opening : Rule
{
    /// <summary>It reads a date's availability too, and any change to that counts.</summary>
    public override RuleFields Reads =>
        new()
        {
            OfRecipient =
            [
                nameof(Recipient.Retired),
                nameof(Recipient.ClosedBy),
                nameof(Recipient.Kind),
                nameof(Recipient.OpenWeekdays),
                nameof(Recipient.ClosedDates),
                nameof(Recipient.Slots),
            ],
        };

    /// <param name="entry">The recipient's availability on that date; null for none.</param>
    /// <param name="today">The day of the notification.</param>
    public static bool IsOpen(Recipient recipient, AvailabilityDay? entry, DateOnly date, DateOnly today) =>
        Settled(recipient, entry, date) ?? (recipient.Kind == RecipientKind.Static && !IsRuledOut(entry, date, today));

    /// <summary>What the records say for certain of a date; null where they leave it to the recipient's kind.</summary>
    public static bool? Settled(Recipient recipient, AvailabilityDay? entry, DateOnly date) =>
        entry switch
        {
            _ when recipient.Retired || recipient.ClosedBy is not null || SlotsOf(recipient, entry) == 0 => false,
            { Available: { } available } => available,
            { Probability: 1 } => true,
            _ when !recipient.KeepsHoursOn(date) => false,
            { Slots: not null, Probability: null } => true,
            _ => null,
        };

    /// <returns>Null for no limit.</returns>
    public static int? SlotsOf(Recipient recipient, AvailabilityDay? entry) => entry?.Slots ?? recipient.Slots;

    // On the day itself only a realization closes a static recipient. Ahead of it, a forecast of 0 is all there is.
    private static bool IsRuledOut(AvailabilityDay? entry, DateOnly date, DateOnly today) =>
        date > today && entry?.Probability == 0;
}
