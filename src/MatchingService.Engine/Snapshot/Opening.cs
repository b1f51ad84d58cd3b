using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>Whether a notification may invite to a date. SQL's <c>recipient_is_open</c> is its backstop.</summary>
internal static class Opening
{
    /// <param name="entry">The recipient's availability on that date; null for none.</param>
    /// <param name="today">The day of the notification.</param>
    public static bool IsOpen(Recipient recipient, AvailabilityDay? entry, DateOnly date, DateOnly today) =>
        Settled(recipient, entry, date) ?? (recipient.Kind == RecipientKind.Static && !IsRuledOut(entry, date, today));

    /// <summary>What the records say for certain of a date; null where they leave it to the recipient's kind.</summary>
    public static bool? Settled(Recipient recipient, AvailabilityDay? entry, DateOnly date) =>
        entry switch
        {
            _ when recipient.Retired || SlotsOf(recipient, entry) == 0 => false,
            { Available: { } available } => available,
            { Probability: 1 } => true,
            _ when !recipient.OpensOnWeekdayOf(date) => false,
            { Slots: not null, Probability: null } => true,
            _ => null,
        };

    /// <returns>Null for no limit.</returns>
    public static int? SlotsOf(Recipient recipient, AvailabilityDay? entry) => entry?.Slots ?? recipient.Slots;

    // On the day itself only a realization closes a static recipient. Ahead of it, a forecast of 0 is all there is.
    private static bool IsRuledOut(AvailabilityDay? entry, DateOnly date, DateOnly today) =>
        date > today && entry?.Probability == 0;
}
