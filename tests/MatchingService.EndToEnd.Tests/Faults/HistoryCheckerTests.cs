namespace MatchingService.EndToEnd.Tests.Faults;

public class HistoryCheckerTests
{
    private static readonly DateOnly Day = new(2026, 3, 2);
    private static readonly DateTimeOffset Noon = new(Day, new TimeOnly(12, 0), TimeSpan.Zero);
    private static readonly NotificationSeen ForAnn = new("n1", "ann", "chosen"),
        ForBo = new("n2", "bo", "chosen"),
        ForCy = new("n3", "cy", "chosen"),
        ForDi = new("n5", "di", "chosen", "urgent"),
        ForEd = new("n6", "ed", "chosen", "urgent"),
        ForFay = new("f1", "fay", "sent");

    private static readonly Dictionary<string, (Rule Broken, Action<History> Spoil)> BadHistories = new()
    {
        ["a second run"] = (Rule.OneCompletedRun, history => history.Runs.Add(history.Runs[0] with { Notified = 0 })),
        ["a run left open"] = (Rule.OneCompletedRun, history =>
            history.Runs[0] = history.Runs[0] with { Status = "running" }
        ),
        ["a day with no run"] = (Rule.OneCompletedRun, history => history.Runs.RemoveAt(1)),
        ["a donor notified again the next day"] = (Rule.NobodyDoubled, history =>
        {
            history.Stored.Add(ForAnn with { Id = "n4" });
            history.Runs[1] = history.Runs[1] with { Notified = 1 };
            (history.InLedger, history.InTallies) = (4, 3);
        }),
        ["a donor never offered"] = (Rule.NobodyMissing, history =>
            history.Claims.RemoveAll(claim => claim.Notification == ForAnn)
        ),
        ["a lease that never came back"] = (Rule.NobodyMissing, history => history.Acks.RemoveAt(1)),
        ["a follow-up made twice"] = (Rule.OneFollowUpEach, history =>
            history.StoredFollowUps.Add(ForFay with { Id = "f2" })
        ),
        ["a follow-up with no cause"] = (Rule.OneFollowUpEach, history => history.Cancelled.Remove("fay")),
        ["a follow-up never made"] = (Rule.NoFollowUpLost, history => history.Cancelled.Add("gus")),
        ["a follow-up's ack forgotten"] = (Rule.NoFollowUpLost, history =>
            history.StoredFollowUps[0] = ForFay with { Status = "chosen" }
        ),
        ["a follow-up with two holders"] = (Rule.OneHolderAtATime, history =>
            history.FollowUpClaims.Add(Lease(ForFay, started: 4, minute: 4))
        ),
        ["a follow-up after its ack"] = (Rule.NoClaimAfterAck, history =>
            history.FollowUpClaims.Add(Lease(ForFay, started: 8, minute: 9))
        ),
        ["a follow-up after an opt-out"] = (Rule.NothingAfterOptOut, history =>
            history.FollowUpClaims.Add(Lease(new("f3", "cy", "chosen"), started: 6, minute: 0))
        ),
        ["half a run listed"] = (Rule.RunsAppearWhole, history =>
            history.Listings.Add(new Listing(2, [ForDi, ForEd, ForAnn]))
        ),
        ["half an appeal listed"] = (Rule.AppealsAppearWhole, history => history.Listings.Add(new Listing(1, [ForDi]))),
        ["a repeat that added a donor"] = (Rule.RepeatsAddNobody, history =>
            history.Appeals.Insert(0, new AppealSeen("urgent", Notified: 1))
        ),
        ["an appeal forgotten"] = (Rule.NothingConfirmedIsLost, history =>
            history.Appeals.Add(new AppealSeen("other", Notified: 0))
        ),
        ["a donor of both an appeal and the run"] = (Rule.NobodyDoubled, history =>
        {
            history.Stored.Add(ForAnn with { Id = "n7", Appeal = "other" });
            history.StoredAppeals.Add(new AppealSeen("other", Notified: 1));
        }),
        ["an appeal without its notifications"] = (Rule.TotalsAgree, history =>
            history.StoredAppeals.Add(new AppealSeen("other", Notified: 1))
        ),
        ["an appeal in the ledger"] = (Rule.TotalsAgree, history => history.InLedger += 2),
        ["a claim after an opt-out"] = (Rule.NothingAfterOptOut, history =>
            history.Claims.Add(Lease(ForCy, started: 6, minute: 9))
        ),
        ["a listing after an opt-out"] = (Rule.NothingAfterOptOut, history =>
            history.Listings.Add(new Listing(6, [ForDi, ForEd, ForAnn, ForBo, ForCy]))
        ),
        ["two holders of one lease"] = (Rule.OneHolderAtATime, history =>
            history.Claims.Add(Lease(ForAnn, started: 4, minute: 4))
        ),
        ["a claim after the ack"] = (Rule.NoClaimAfterAck, history =>
            history.Claims.Add(Lease(ForAnn, started: 8, minute: 9))
        ),
        ["an ack forgotten"] = (Rule.NothingConfirmedIsLost, history => history.Stored[0] = ForAnn),
        ["an opt-out forgotten"] = (Rule.NothingConfirmedIsLost, history => history.StoredOptOuts.Clear()),
        ["a notification that vanished"] = (Rule.NothingConfirmedIsLost, history =>
        {
            history.Stored.RemoveAt(2);
            (history.Runs[0], history.InLedger) = (history.Runs[0] with { Notified = 2 }, 2);
        }),
        ["a run that miscounts"] = (Rule.TotalsAgree, history =>
            history.Runs[0] = history.Runs[0] with { Notified = 4 }
        ),
        ["a ledger written twice"] = (Rule.TotalsAgree, history => history.InLedger *= 2),
        ["a cancellation still tallied"] = (Rule.TotalsAgree, history => history.InTallies++),
        ["a 500"] = (Rule.OnlyOutagesFail, history => history.Replies.Add(new Reply("/", 500, HasRetryAfter: true))),
        ["a 503 with no Retry-After"] = (Rule.OnlyOutagesFail, history =>
            history.Replies.Add(new Reply("/", 503, HasRetryAfter: false))
        ),
        ["a slow takeover"] = (Rule.TakeoverWithinAMinute, history => history.Takeovers.Add(TimeSpan.FromSeconds(61))),
    };

    public static TheoryData<string> Faults => [.. BadHistories.Keys];

    [Fact]
    public void An_expired_lease_an_outage_and_a_claim_that_raced_an_opt_out_break_no_rule() =>
        Assert.Empty(new HistoryChecker(Good()).Violations());

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_bad_history_breaks_its_rule_and_no_other(string fault)
    {
        var history = Good();

        BadHistories[fault].Spoil(history);

        Assert.Equal(BadHistories[fault].Broken, Assert.Single(new HistoryChecker(history).Violations()).Rule);
    }

    [Fact]
    public void Every_rule_has_a_history_that_breaks_it() =>
        Assert.Empty(Enum.GetValues<Rule>().Except(BadHistories.Values.Select(bad => bad.Broken)));

    private static Claim Lease(NotificationSeen notification, long started, int minute) =>
        new(notification, started, Noon.AddMinutes(minute), Noon.AddMinutes(minute + 5));

    private static History Good() =>
        new(
            new Dictionary<string, string>
            {
                ["ann"] = "r",
                ["bo"] = "r",
                ["cy"] = "r",
                ["di"] = "r",
                ["ed"] = "r",
            },
            [Day, Day.AddDays(1)]
        )
        {
            Replies = { new Reply("/", 200, HasRetryAfter: false), new Reply("/", 503, HasRetryAfter: true) },
            Listings =
            {
                new Listing(1, []),
                new Listing(1, [ForDi, ForEd]),
                new Listing(2, [ForDi, ForEd, ForAnn, ForBo, ForCy]),
                new Listing(6, [ForDi, ForEd, ForAnn, ForBo]),
            },
            Claims =
            {
                Lease(ForAnn, started: 3, minute: 0),
                Lease(ForBo, started: 3, minute: 0),
                Lease(ForCy, started: 4, minute: 0),
                Lease(ForBo, started: 8, minute: 5),
                Lease(ForDi, started: 3, minute: 0),
                Lease(ForEd, started: 3, minute: 0),
            },
            Cancelled = { "fay", "cy" },
            FollowUpClaims = { Lease(ForFay, started: 3, minute: 0) },
            StoredFollowUps = { ForFay },
            OptOuts = { new OptOut("cy", Confirmed: 5) },
            Acks =
            {
                new Ack("n1", Confirmed: 7),
                new Ack("n2", Confirmed: 9),
                new Ack("n5", Confirmed: 7),
                new Ack("n6", Confirmed: 7),
                new Ack("f1", Confirmed: 7),
            },
            Appeals = { new AppealSeen("urgent", Notified: 2), new AppealSeen("urgent", Notified: 2) },
            StoredAppeals = { new AppealSeen("urgent", Notified: 2) },
            Takeovers = { TimeSpan.FromSeconds(59) },
            Runs =
            {
                new RunSeen("r", Day, "completed", Notified: 3, Attempts: 2),
                new RunSeen("r", Day.AddDays(1), "completed", Notified: 0, Attempts: 1),
            },
            Stored =
            {
                ForAnn with
                {
                    Status = "sent",
                },
                ForBo with
                {
                    Status = "sent",
                },
                ForCy with
                {
                    Status = "cancelled",
                },
                ForDi with
                {
                    Status = "sent",
                },
                ForEd with
                {
                    Status = "sent",
                },
            },
            StoredOptOuts = { "cy" },
            InLedger = 3,
            InTallies = 2,
        };
}
