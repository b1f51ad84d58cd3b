using MatchingService.Core.Graphs;
using MatchingService.Core.Learning;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Learning;
using MatchingService.Scoring.Training;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Loop;

/// <summary>A notification as the service would store it.</summary>
/// <param name="Features">The catalogue, as it was when the notification was chosen.</param>
internal sealed record LoopNotification(int Day, int Donor, int Site, double DistanceKm, float[] Features)
{
    public Familiarity Familiarity { get; init; }

    /// <summary>False until its action has been reported.</summary>
    public bool Acted { get; set; }
}

/// <summary>
/// All that the service would know: its notifications, and the actions reported so far. It is given the world's public
/// fields and reports, and not the world, so no true chance can reach a model or a policy.
/// </summary>
internal sealed class LoopHistory(IReadOnlyList<HiddenDonor> donors, IReadOnlyList<HiddenSite> sites)
{
    private static readonly DateOnly FirstDate = new WorldOptions().Start;

    private readonly List<LoopNotification> notifications = [];
    private readonly LoopNotification?[] latest = new LoopNotification?[donors.Count];
    private readonly DonorFacts[] facts = FirstFactsOf(donors);
    private readonly Dictionary<string, int> positions = sites
        .Index()
        .ToDictionary(site => site.Item.Id, site => site.Index);

    public IReadOnlyList<LoopNotification> Notifications => notifications;

    public static DateOnly DateOf(int day) => FirstDate.AddDays(day);

    /// <summary>Each day's run is at noon.</summary>
    public static DateTimeOffset RunTimeOf(int day) => StartOf(day).AddHours(12);

    public void Add(LoopNotification notification)
    {
        notifications.Add(notification);
        latest[notification.Donor] = notification;
        ref var donor = ref facts[notification.Donor];
        donor = donor with
        {
            LastNotifiedOn = DateOf(notification.Day),
            PastNotifications = donor.PastNotifications + 1,
        };
    }

    /// <summary>Takes donations, the oldest first.</summary>
    public void Import(IEnumerable<HiddenDonation> donations)
    {
        foreach (var donation in donations)
        {
            ref var donor = ref facts[donation.Donor];
            string?[] gaveAt = [.. donor.GaveAt ?? [], sites[donation.Site].Id];
            donor = donor with
            {
                GaveAt = gaveAt,
                GaveOn = [.. donor.GaveOn ?? [], DateOf(donation.Day)],
                LastDonatedOn = DateOf(donation.Day),
                UsualSite = UsualSite.Of(homeRecipientId: null, gaveAt),
            };
        }
    }

    /// <summary>A new booking or a walk-in is credited to the donor's recent notification about that site.</summary>
    public void Hear(DayReport report)
    {
        var booked = report.Bookings.Where(one => one.BookedOn == report.Day).Select(one => (one.Donor, one.Site));
        foreach (var (donor, site) in booked.Concat(report.WalkIns.Select(one => (one.Donor, one.Site))))
        {
            if (
                latest[donor] is { Acted: false } sent
                && sent.Site == site
                && report.Day - sent.Day <= LearningRules.UsualAttributionDays
            )
            {
                Credit(sent, report.Day);
            }
        }

        Import(report.Donations);
    }

    public DonorFacts DonorOn(int donor, int day) =>
        facts[donor] with
        {
            Day = DateOf(day),
            Donations365d = facts[donor].GaveOn?.Count(date => date > DateOf(day - 365)) ?? 0,
        };

    public int UsualSiteOf(int donor) => facts[donor].UsualSite is { } id ? positions[id] : UsualSite.None;

    public List<SiteCount> CountsOn(int day) =>
        notifications
            .Where(one => day - one.Day <= SiteCount.WindowDays)
            .GroupBy(one => new SiteCount(
                one.Site,
                SiteCount.AgeGroupOf(day - one.Day),
                SiteCount.BandOf(one.DistanceKm),
                0,
                0
            )
            {
                Familiarity = one.Familiarity,
            })
            .Select(alike => alike.Key with { Notifications = alike.Count(), Actions = alike.Count(one => one.Acted) })
            .ToList();

    public RecipientFacts[] SitesOn(int day, SiteRecord[] records)
    {
        var rates = notifications
            .Where(one => day - one.Day <= ActionRate.Days)
            .GroupBy(one => one.Site)
            .Where(sent => sent.Count() >= ActionRate.FewestNotifications)
            .ToDictionary(sent => sent.Key, sent => (float?)sent.Count(one => one.Acted) / sent.Count());
        return
        [
            .. sites.Select(
                (site, at) =>
                    new RecipientFacts
                    {
                        Id = site.Id,
                        LeastNoticeDays = 0,
                        Record = records[at],
                        PastActionRate = rates.GetValueOrDefault(at),
                    }
            ),
        ];
    }

    /// <summary>What the service would count after a day's run.</summary>
    public ReportedFeedback FeedbackOn(int today)
    {
        var now = RunTimeOf(today);
        bool IsMature(int day) => StartOf(day + 1) <= LearningRules.MatureBy(now);
        var days = notifications
            .GroupBy(one => one.Day)
            .Select(day => new FeedDay(
                "",
                DateOf(day.Key),
                day.Count(),
                day.Count(one => one.Acted),
                IsMature(day.Key)
            ))
            .Where(day => day.Date >= LearningRules.TrainFrom(now));
        return new([.. days], LearningRules.UsualAttributionDays);
    }

    /// <summary>The notifications that the service would read, from a date on.</summary>
    public List<LoopNotification> Rows(ReportedFeedback feedback, DateOnly from, int mostRows, FeatureSet features)
    {
        var dates = feedback.Usable.Select(day => day.Date).Where(date => date >= from).ToHashSet();
        var usable = notifications.FindAll(one => dates.Contains(DateOf(one.Day)));
        var places = LearningRules.RowsToRead(usable.Count, mostRows, features.Count);
        return [.. places.Select(place => usable[(int)place])];
    }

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

    private void Credit(LoopNotification notification, int day)
    {
        notification.Acted = true;
        ref var donor = ref facts[notification.Donor];
        donor = donor with { LastActionOn = DateOf(day), ActedAt = [.. donor.ActedAt!, sites[notification.Site].Id] };
    }

    private static DateTimeOffset StartOf(int day) => new(DateOf(day), TimeOnly.MinValue, TimeSpan.Zero);

    private static DonorFacts[] FirstFactsOf(IReadOnlyList<HiddenDonor> donors)
    {
        var inCell = donors.CountBy(donor => donor.Place.CellCorner()).ToDictionary();
        return
        [
            .. donors.Select(donor => new DonorFacts
            {
                Age = donor.Age,
                ActiveDays30d = donor.ActiveDays30d,
                JoinedOn = DateOf(-donor.TenureDays),
                LocalDonors = inCell[donor.Place.CellCorner()],
                PastNotifications = 0,
                ActedAt = [],
            }),
        ];
    }
}
