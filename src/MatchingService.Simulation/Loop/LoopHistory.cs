using MatchingService.Core.Learning;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Training;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Loop;

/// <summary>A notification as the service would store it.</summary>
/// <param name="Features">The catalogue, as it was when the notification was chosen.</param>
internal sealed record LoopNotification(int Day, int Donor, int Site, double DistanceKm, float[] Features)
{
    /// <summary>False until its action has been reported.</summary>
    public bool Acted { get; set; }
}

/// <summary>
/// All that the service would know: its notifications, and the actions reported so far. It is given the city's public
/// fields and not the city, so no true chance can reach a model or a policy.
/// </summary>
internal sealed class LoopHistory(IReadOnlyList<HiddenDonor> donors, IReadOnlyList<HiddenSite> sites)
{
    /// <summary>A notification is mature this many days after its own, under the default attribution window.</summary>
    public const int DaysToMature = 8;

    private static readonly DateOnly FirstDate = new(2026, 1, 5);

    private readonly List<LoopNotification> notifications = [];
    private readonly DonorFacts[] facts = [.. donors.Select(FirstFactsOf)];

    public static DateOnly DateOf(int day) => FirstDate.AddDays(day);

    public void Add(LoopNotification notification)
    {
        notifications.Add(notification);
        ref var donor = ref facts[notification.Donor];
        donor = donor with
        {
            LastNotifiedOn = DateOf(notification.Day),
            PastNotifications = donor.PastNotifications + 1,
        };
    }

    public void ReportAction(LoopNotification notification, int day)
    {
        notification.Acted = true;
        ref var donor = ref facts[notification.Donor];
        donor = donor with { LastActionOn = DateOf(day), ActedAt = [.. donor.ActedAt!, sites[notification.Site].Id] };
    }

    public DonorFacts DonorOn(int donor, int day) => facts[donor] with { Day = DateOf(day) };

    public RecipientFacts[] SitesOn(int day)
    {
        var counts = notifications
            .Where(one => day - one.Day <= SiteCount.WindowDays)
            .GroupBy(one => new SiteCount(
                one.Site,
                SiteCount.AgeGroupOf(day - one.Day),
                SiteCount.BandOf(one.DistanceKm),
                0,
                0
            ))
            .Select(alike => alike.Key with { Notifications = alike.Count(), Actions = alike.Count(one => one.Acted) });
        return [.. sites.Zip(SiteResponse.Fit(sites.Count, counts), (site, record) => new RecipientFacts
                {
                    Id = site.Id,
                    LeastNoticeDays = 0,
                    Record = record,
                })];
    }

    /// <summary>The notifications from one day on that are mature on another.</summary>
    public List<LoopNotification> Mature(int from, int today) =>
        notifications.FindAll(one => one.Day >= from && one.Day <= today - DaysToMature);

    public static TrainingTable TableOf(List<LoopNotification> rows, FeatureSet features)
    {
        var table = new TrainingTable(
            features.Names,
            new float[rows.Count * features.Count],
            [.. rows.Select(row => row.Acted ? 1f : 0f)],
            [.. rows.Select(row => DateOf(row.Day))]
        )
        {
            Donors = [.. rows.Select(row => (ulong)row.Donor)],
        };
        foreach (var (at, row) in rows.Index())
        {
            features.WriteStored(row.Features, donorAttributes: null, recipientAttributes: null, table.Row(at));
        }

        return table;
    }

    private static DonorFacts FirstFactsOf(HiddenDonor donor) =>
        new()
        {
            Age = donor.Age,
            ActiveDays30d = donor.ActiveDays30d,
            JoinedOn = DateOf(-donor.TenureDays),
            LocalDonors = 1,
            PastNotifications = 0,
            ActedAt = [],
            Donations365d = 0,
        };
}
