using MatchingService.Core.Fairness;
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
internal sealed class Standings(IReadOnlyCollection<RecipientBalance> totals, IEnumerable<Offer> offers, Period played)
{
    private readonly SmallRecipients small = SmallRecipients.Given(
        totals.Sum(total => total.Balance.Weight),
        totals.Sum(total => total.Balance.Notifications)
    );

    // A recipient that had an open date without slots could always have taken more.
    private readonly Dictionary<string, List<Offer>> limits = offers
        .Where(offer => offer.LastRunOn >= played.From)
        .GroupBy(offer => offer.RecipientId)
        .IntersectBy(totals.Where(total => total.Limited).Select(total => total.RecipientId), own => own.Key)
        .Where(own => own.All(offer => offer.Slots is not null) && own.Any(offer => offer.Slots > 0))
        .ToDictionary(own => own.Key, own => own.ToList());

    /// <summary>The balance, owed no more than the recipient's slots can take.</summary>
    public Balance Capped(string recipientId, Balance balance) =>
        limits.TryGetValue(recipientId, out var dates)
            ? balance with
            {
                Owed = Math.Min(balance.Owed, dates.Sum(date => date.Slots!.Value / date.ShowRate)),
            }
            : balance;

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
            .FindAll(date => date.LastRunOn <= played.To || date.Expected >= FullRecipients.FilledShare * date.Slots);
        var slots = settled.Sum(date => (double)date.Slots!.Value);
        return slots > 0
            && settled.Sum(date => Math.Min(date.Expected, date.Slots!.Value)) >= FullRecipients.FilledShare * slots;
    }
}
