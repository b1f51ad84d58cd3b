using MatchingService.Core.Fairness;
using MatchingService.Engine.Reporting.Need;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting;

/// <summary>
/// Whether a recipient is judged. <c>retired</c>: it retired or left the region before the report's last day ended.
/// <c>full</c>: 98% of its slots in those days are filled. <c>small</c>: it is owed less than ten of the
/// region's average notifications. The others are <c>assessed</c>.
/// </summary>
internal enum Standing
{
    Assessed,
    Small,
    Full,
    Retired,
}

/// <summary>Judges one region's recipients over some days, for the report and the gauges alike.</summary>
/// <param name="totals">Those of all its recipients, whatever their standing.</param>
/// <param name="offers">Its dates with slots, from the first of those days on.</param>
/// <param name="played">From the first of those days to the last that had a run.</param>
internal sealed class Standings(
    IReadOnlyCollection<RecipientBalance> totals,
    IEnumerable<FilledOffer> offers,
    Period played
)
{
    private readonly SmallRecipients small = SmallRecipients.Given(
        totals.Sum(total => total.Balance.Weight),
        totals.Sum(total => total.Balance.Notifications)
    );

    // A recipient that had an open date without slots could always have taken more.
    private readonly Dictionary<string, List<FilledOffer>> limits = offers
        .Where(date => date.Offer.LastRunOn >= played.From)
        .GroupBy(date => date.Offer.RecipientId)
        .IntersectBy(totals.Where(total => total.Limited).Select(total => total.RecipientId), own => own.Key)
        .Where(own => own.All(date => date.Offer.Slots is not null) && own.Any(date => date.Offer.Slots > 0))
        .ToDictionary(own => own.Key, own => own.ToList());

    /// <summary>The balance, owed no more than the recipient's slots can take.</summary>
    public Balance Capped(string recipientId, Balance balance) =>
        limits.TryGetValue(recipientId, out var dates)
            ? balance with
            {
                Owed = Math.Min(balance.Owed, dates.Sum(date => date.WeightToFill)),
            }
            : balance;

    /// <summary>The balance as the assessed figures take it.</summary>
    public Balance Assessed(string recipientId, Balance balance) =>
        balance with
        {
            IsDrive = limits.GetValueOrDefault(recipientId) is [{ Offer.IsEvent: true }, ..],
        };

    /// <param name="balance">From <see cref="Capped"/>.</param>
    public Standing Of(string recipientId, Balance balance, bool retired) =>
        retired ? Standing.Retired
        : IsFull(recipientId) ? Standing.Full
        : balance.Owed == 0 || small.Includes(balance.Owed) ? Standing.Small
        : Standing.Assessed;

    // A plan fills a date over all its runs, so one that has runs to come counts only once it is full.
    private bool IsFull(string recipientId)
    {
        var settled = limits
            .GetValueOrDefault(recipientId, [])
            .FindAll(date =>
                date.Offer.LastRunOn <= played.To || date.Fill.Filled >= FullRecipients.FilledShare * date.Offer.Slots
            );
        var slots = settled.Sum(date => (double)date.Offer.Slots!.Value);
        return slots > 0
            && settled.Sum(date => Math.Min(date.Fill.Filled, date.Offer.Slots!.Value))
                >= FullRecipients.FilledShare * slots;
    }
}
