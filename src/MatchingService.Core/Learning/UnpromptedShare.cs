namespace MatchingService.Core.Learning;

/// <summary>
/// The share of the actions at donors' usual sites that would have come without a message. Regulars come anyway, and
/// are credited only to a message that names their site. Left in, they would pass for loyalty.
/// </summary>
/// <remarks>
/// The same donors show how often they come anyway: on the days when their latest message can no longer be credited,
/// and after a message about another site.
/// </remarks>
internal static class UnpromptedShare
{
    /// <summary>A donor who gave is not notified for longer than this, so their row still shows the message before.</summary>
    public const int Days = 49;

    /// <summary>A visit that was booked before the next message was due may come this much later.</summary>
    public const int BookingDays = 7;

    private const double PriorDonations = 10;
    private const double Most = 0.7;

    /// <param name="uncredited">Sampled donors' donations at their usual site, after a message that was not credited.</param>
    /// <param name="sampled">The share of the donors in the sample.</param>
    /// <param name="creditedDays">The days after a message in which an action is credited to it.</param>
    /// <param name="watchedDays">The mean days after a message in which such a donation would have been counted.</param>
    public static double Of(
        IEnumerable<SiteCount> counts,
        int uncredited,
        double sampled,
        double creditedDays,
        double watchedDays
    )
    {
        var (actions, inside, outside) = (0.0, 0.0, 0.0);
        foreach (var count in counts.Where(count => count is { AgeDays: < Days, Familiarity: not Familiarity.Unknown }))
        {
            var isUsual = count.Familiarity == Familiarity.Usual;
            var watched = Math.Min(count.AgeDays < 7 ? count.AgeDays : count.AgeDays + 3, watchedDays);
            var credited = isUsual ? Math.Min(watched, creditedDays) : 0;
            actions += isUsual ? count.Actions : 0;
            inside += count.Notifications * credited;
            outside += count.Notifications * (watched - credited);
        }

        return inside > 0 ? Math.Min(Most, uncredited / (PriorDonations + (sampled * actions * outside / inside))) : 0;
    }

    /// <summary>
    /// Takes that share out of the actions at usual sites, evenly over each day's notifications. What is left counts for
    /// less, since it keeps the noise of the whole. One count's actions may be below 0.
    /// </summary>
    public static SiteCount[] Remove(SiteCount[] counts, double share)
    {
        var rates = counts
            .Where(count => count.Familiarity == Familiarity.Usual)
            .GroupBy(count => count.AgeDays)
            .ToDictionary(
                age => age.Key,
                age => age.Sum(count => count.Actions) / age.Sum(count => count.Notifications)
            );
        return Array.ConvertAll(counts, count =>
            count.Familiarity != Familiarity.Usual
                ? count
                : count with
                {
                    Notifications = (1 - share) * count.Notifications,
                    Actions = (1 - share) * (count.Actions - (share * count.Notifications * rates[count.AgeDays])),
                }
        );
    }
}
