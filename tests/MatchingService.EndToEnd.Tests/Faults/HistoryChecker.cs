namespace MatchingService.EndToEnd.Tests.Faults;

internal enum Rule
{
    OneCompletedRun,
    NobodyDoubled,
    NobodyMissing,
    OneFollowUpEach,
    NoFollowUpLost,
    RunsAppearWhole,
    AppealsAppearWhole,
    RepeatsAddNobody,
    NothingAfterOptOut,
    OneHolderAtATime,
    NoClaimAfterAck,
    NothingConfirmedIsLost,
    TotalsAgree,
    OnlyOutagesFail,
    TakeoverWithinAMinute,
}

internal sealed class HistoryChecker(History history)
{
    private readonly ILookup<string, long> optedOut = history.OptOuts.ToLookup(
        optOut => optOut.Donor,
        optOut => optOut.Confirmed
    );
    private readonly ILookup<string, long> acked = history.Acks.ToLookup(ack => ack.Id, ack => ack.Confirmed);

    private IEnumerable<string> Willing => history.RegionOfDonor.Keys.Where(donor => !optedOut.Contains(donor));

    private IEnumerable<NotificationSeen> Daily => history.Stored.Where(stored => stored.Appeal is null);

    private IEnumerable<Claim> AllClaims => history.Claims.Concat(history.FollowUpClaims);

    private IEnumerable<NotificationSeen> EverSeen =>
        [
            .. history.Stored,
            .. history.Claims.Select(claim => claim.Notification),
            .. history.Listings.SelectMany(listing => listing.Items),
        ];

    /// <summary>Each rule that the history breaks, with its first few witnesses.</summary>
    public List<(Rule Rule, string Witnesses)> Violations() =>
        [
            .. Enum.GetValues<Rule>()
                .Select(rule => (rule, Witnesses: string.Join("; ", Against(rule).Distinct().Take(5))))
                .Where(found => found.Witnesses != ""),
        ];

    private IEnumerable<object> Against(Rule rule) =>
        rule switch
        {
            Rule.OneCompletedRun => from region in history.RegionOfDonor.Values.Distinct()
            from day in history.Days
            where history.Runs.FindAll(run => run.Region == region && run.Date == day) is not [{ Status: "completed" }]
            select $"{region} on {day:O}",
            Rule.NobodyDoubled => EverSeen
                .GroupBy(seen => seen.Donor, seen => seen.Id)
                .Where(ids => ids.Distinct().Count() > 1)
                .Select(ids => ids.Key),
            Rule.NobodyMissing => Willing.Except(
                history
                    .Claims.Select(claim => claim.Notification)
                    .Where(seen => acked.Contains(seen.Id))
                    .Select(seen => seen.Donor)
            ),
            Rule.OneFollowUpEach => history
                .StoredFollowUps.Concat(history.FollowUpClaims.Select(claim => claim.Notification))
                .GroupBy(seen => seen.Donor, seen => seen.Id)
                .Where(ids => ids.Distinct().Count() > (history.Cancelled.Contains(ids.Key) ? 1 : 0))
                .Select(ids => ids.Key),
            Rule.NoFollowUpLost => history
                .Cancelled.Where(donor => !optedOut.Contains(donor))
                .Except(
                    history
                        .StoredFollowUps.Where(stored => stored.Status == "sent" && acked.Contains(stored.Id))
                        .Select(stored => stored.Donor)
                ),
            Rule.RunsAppearWhole => history.Listings.SelectMany(LeftOutOf),
            Rule.AppealsAppearWhole => history.Listings.SelectMany(LeftOutOfAppeals),
            Rule.RepeatsAddNobody => history
                .Appeals.Concat(history.StoredAppeals)
                .Distinct()
                .GroupBy(appeal => appeal.Id)
                .Where(answers => answers.Count() > 1)
                .Select(answers => answers.Key),
            Rule.NothingAfterOptOut => AllClaims
                .Select(claim => (claim.Started, Seen: claim.Notification))
                .Concat(
                    history.Listings.SelectMany(listing =>
                        listing
                            .Items.Where(seen => seen.Status == "chosen")
                            .Select(seen => (listing.Started, Seen: seen))
                    )
                )
                .Where(offer => optedOut[offer.Seen.Donor].Any(confirmed => confirmed < offer.Started))
                .Select(offer => offer.Seen),
            Rule.OneHolderAtATime => AllClaims
                .OrderBy(claim => claim.LeasedFrom)
                .GroupBy(claim => claim.Notification.Id)
                .Where(leases =>
                    leases.Zip(leases.Skip(1)).Any(pair => pair.Second.LeasedFrom < pair.First.LeasedUntil)
                )
                .Select(leases => leases.Key),
            Rule.NoClaimAfterAck => AllClaims.Where(claim =>
                acked[claim.Notification.Id].Any(confirmed => confirmed < claim.Started)
            ),
            Rule.NothingConfirmedIsLost =>
            [
                .. EverSeen.Select(seen => seen.Id).Except(history.Stored.Select(stored => stored.Id)),
                .. history.Stored.Where(stored => acked.Contains(stored.Id) && stored.Status != "sent"),
                .. history.OptOuts.Select(optOut => optOut.Donor).Except(history.StoredOptOuts),
                .. history
                    .Appeals.Select(appeal => appeal.Id)
                    .Except(history.StoredAppeals.Select(appeal => appeal.Id)),
            ],
            Rule.TotalsAgree => new (string Source, int Counted, int Stored)[]
            {
                ("runs", history.Runs.Sum(run => run.Notified), Daily.Count()),
                ("ledger", history.InLedger, Daily.Count()),
                ("tallies", history.InTallies, Daily.Count(stored => stored.Status != "cancelled")),
                ("appeals", history.StoredAppeals.Sum(appeal => appeal.Notified), history.Stored.Count - Daily.Count()),
            }
                .Where(total => total.Counted != total.Stored)
                .Cast<object>(),
            Rule.OnlyOutagesFail => history.Replies.Where(reply =>
                reply is not ({ Status: < 300 } or { Status: 503, HasRetryAfter: true })
            ),
            Rule.TakeoverWithinAMinute => history
                .Takeovers.Where(took => took > TimeSpan.FromMinutes(1))
                .Cast<object>(),
            _ => throw new ArgumentOutOfRangeException(nameof(rule)),
        };

    private IEnumerable<string> LeftOutOf(Listing listing)
    {
        var regions = listing
            .Items.Where(seen => seen.Appeal is null)
            .Select(seen => history.RegionOfDonor[seen.Donor])
            .ToHashSet();
        return Willing
            .Where(donor => regions.Contains(history.RegionOfDonor[donor]))
            .Except(listing.Items.Select(seen => seen.Donor));
    }

    private IEnumerable<string> LeftOutOfAppeals(Listing listing)
    {
        var appeals = listing.Items.Select(seen => seen.Appeal).OfType<string>().ToHashSet();
        return history
            .Stored.Where(stored => appeals.Contains(stored.Appeal) && !optedOut.Contains(stored.Donor))
            .Select(stored => stored.Id)
            .Except(listing.Items.Select(seen => seen.Id));
    }
}
