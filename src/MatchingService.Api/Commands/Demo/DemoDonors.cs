using MatchingService.Api.Commands.Shared;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Api.Commands.Demo;

/// <summary>
/// The demo's simulated blood services, one for each region. They store only how many days they have reported. The rest
/// follows from the notifications in the database, so after a restart they play those again and go on.
/// </summary>
internal sealed class DemoDonors(DemoDatabase database)
{
    /// <summary>So that no setting of the clock has years of days to report.</summary>
    private const int LastDay = 730;

    private readonly Lazy<WorldFeed[]> feeds = new(() =>
        [.. SampleRegion.All.Select(region => new WorldFeed(new BloodService(SampleData.WorldOf(region)), region.Id))]
    );

    public IReadOnlyList<WorldFeed> Feeds => feeds.Value;

    private int Today => Feeds[0].Blood.Today;

    /// <summary>Ends each day before that date, and reports those that are new. One caller at a time.</summary>
    /// <param name="send">The service's clock stands on that date.</param>
    public async Task CatchUpAsync(DateOnly date, Func<IEnumerable<Call>, Task> send)
    {
        var (day, reported) = (date.DayNumber - SampleData.FirstDay.DayNumber, database.DaysReported);
        if (reported is not { } from || day <= from || day > LastDay)
        {
            return;
        }

        var sent = await database.NotificationsAsync(SampleData.FirstDay.AddDays(Today), before: date);
        while (Today < day)
        {
            PlayDay(sent[SampleData.FirstDay.AddDays(Today)]);
        }

        await send(
            Call.Together(
                Feeds.SelectMany<WorldFeed, Call>(feed =>
                {
                    DayReport[] days = [.. feed.Blood.Reports.Take(from..day)];
                    return [.. feed.Visits(days), .. feed.OptOuts(days), .. feed.Supply(days)];
                })
            )
        );
        await database.MarkReportedAsync(day);
    }

    private void PlayDay(IEnumerable<DemoNotification> notifications)
    {
        foreach (var feed in Feeds)
        {
            if (Today == SampleNeed.MovedOn && feed.Region == SampleRegion.Harbour.Id)
            {
                SampleNeed.MoveDrive(feed.Blood);
            }

            foreach (var notification in notifications)
            {
                feed.Deliver(notification.DonorId, notification.RecipientId, notification.VisitDate);
            }
        }

        Array.ForEach(feeds.Value, feed => feed.Blood.EndDay());
    }
}

internal sealed record DemoNotification(DateOnly Date, string DonorId, string RecipientId, DateOnly VisitDate);
