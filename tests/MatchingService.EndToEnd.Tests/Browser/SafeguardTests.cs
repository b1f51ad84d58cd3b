using System.Globalization;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MatchingService.EndToEnd.Tests.Browser;

/// <summary>The console loses nobody's work and does not mislead. One service and one tab serve every step. The donors are synthetic.</summary>
public sealed class SafeguardTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Dialog = "dialog[open]";

    private static readonly DateOnly Today = new(2026, 3, 10);

    private ApiClient api;
    private Tab tab;

    [Fact]
    public async Task An_operator_among_colleagues_and_a_moving_clock_is_told_the_truth_in_plain_words()
    {
        await using var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase())
        );
        api = service.Api;
        await FillTheRegion();
        var key = (await api.Post("/keys", new { role = "admin", name = "Asha at the desk" }).Ok()).Text("key");
        await using var own = tab = await chromium.Open($"{service.Url}/?page=settings");
        await tab.SignIn(key);

        await EveryMessageHasAnOperatorsWords();
        await TwoTabsEditDonationRules(service.Url);
        await TwoPeopleEditADate();
        await AnAppealNotifiesNoMoreThanWasConfirmed();
        await TwoPeopleEditAnAppeal();
        await ARunIsTiedToItsPreviewsDay();
        await ADonorsPageShowsAllThatHappened();
        await TodayNamesEachConcern();
        await TheAuditTrailNamesWhoDidWhat();
        await AnImportPointsToItsOption();
        await TheFrontierCreditsNoDateThatRunsCannotUse(service.Url);
        Assert.Empty(tab.FaultsButFailedRequests);
    }

    private async Task FillTheRegion()
    {
        await api.SetDay(Today.AddDays(-8));
        object[] rules = [new { product = "whole", intervalDays = 90 }, new { product = "plasma", intervalDays = 14 }];
        await api.Put("/regions/default", new { k = 3, donationRules = rules }).Ok();
        await api.Put("/regions/default/stock", new[] { new { bloodType = "O-", days = 2 } }).Ok();
        await api.Put(
                "/recipients/bank",
                new
                {
                    name = "City Bank",
                    latitude = 18.52,
                    longitude = 73.86,
                }
            )
            .Ok();
        var donors = Enumerable
            .Range(0, 300)
            .Select(index => new
            {
                id = $"d{index}",
                latitude = 18.52 + (index / 2500.0),
                longitude = 73.86,
            });
        await api.Post("/donors/import", donors.ToList()).Ok();
        await api.SetDay(Today);
    }

    private async Task EveryMessageHasAnOperatorsWords()
    {
        const string Unknown = "The site 'a=b' is shut. POST /sites/open opens it.";
        string[] messages = [.. SourceMessages.All(), Unknown];
        Assert.Contains(messages, message => message.Contains("onError=skip"));

        // A new message that fails here needs a line in problems/advice.js.
        var unworded = await tab.Page.EvaluateAsync<string[][]>(
            """
            async messages => {
              const { sentencesOf } = await import(new URL('problems/words.js', document.querySelector('script[type=module]').src));
              return messages.map(sentencesOf).filter(one => one.unworded.length > 0).map(one => [...one.worded, '|', ...one.unworded]);
            }
            """,
            messages
        );
        Assert.Equal(
            ["The site 'a=b' is shut. | POST /sites/open opens it."],
            unworded.Select(parts => string.Join(' ', parts))
        );

        var invalid = (await api.Put("/regions/default", new { k = 0 })).Json;
        Assert.Equal(("invalid", "k"), (invalid.Text("code"), (string)invalid.Items("fields").Single()));
        Assert.Equal("notFound", (await api.Get("/nothing")).Json.Text("code"));

        await tab.Press("Edit: Who may give");
        await tab.Field("Greatest age").FillAsync("16");
        await tab.Press("Save", Dialog);
        await tab.Shows(Dialog, "“Least age” must not be above “Greatest age”");
        await Expect(tab.Field("Least age")).ToBeFocusedAsync();
        await tab.IsAccessible();
        await tab.Field("Greatest age").FillAsync("");
    }

    private async Task TwoTabsEditDonationRules(string url)
    {
        await tab.Field("Days to wait").First.FillAsync("120");
        await using (var colleague = await chromium.Open($"{url}/?page=settings"))
        {
            await colleague.SignIn(ServiceProcess.AdminKey);
            await colleague.Press("Edit: Who may give");
            await colleague.Field("Days to wait").Last.FillAsync("28");
            await colleague.Field("Most a year").First.FillAsync("3");
            await colleague.Confirm("Save");
        }

        await IsToldThenSaves("Save", "Plasma, everybody: 28 days");
        await tab.Shows("#rules", "Whole blood, everybody 120 days, 3 a year Plasma, everybody 28 days");
        await Expect(tab["[aria-label='Edit: Who may give']"]).ToBeFocusedAsync();
    }

    private async Task TwoPeopleEditADate()
    {
        const string Dates = "/recipients/bank/availability";
        static object[] Slots(int slots) => [new { date = "2026-03-16", slots }];
        await api.Put(Dates, Slots(20)).Ok();
        await tab.Visit("Need");
        await tab["#calendar .date"].ClickAsync();
        await tab.Field("Slots").FillAsync("25");
        await api.Put(Dates, new[] { new { date = "2026-03-16", available = false } }).Ok();
        await IsToldThenSaves("Save slots", "was open with 20 slots, and is now closed");
        var stored = (await api.List(Dates)).Single();
        Assert.Equal((25, false), (stored.Count("slots"), (bool)stored["available"]));
        await RefusesAnOldVersion(Dates, Slots(30), Slots(35));
    }

    private async Task AnAppealNotifiesNoMoreThanWasConfirmed()
    {
        await tab.Press("Raise an appeal");
        await tab.Field("Site").SelectOptionAsync("bank");
        await tab.Field("Responses needed").FillAsync("1");
        var first = await PreviewAppeal();

        // It takes the nearest donors, so the same need takes more of the others.
        await api.Put("/appeals/other", new { recipientId = "bank", actions = 2 }).Ok();
        await tab.Press($"Notify {first} donors", Dialog);
        await tab.Shows(Dialog, $"more than the {first} donors that you confirmed");
        Assert.Single(await api.List("/appeals"));
        await tab.IsAccessible();

        var second = await DonorsOnTheButton();
        Assert.True(second > first);
        await tab.Confirm($"Notify {second} donors");
        Assert.Equal(second, (await api.List("/appeals"))[0].Count("notified"));
    }

    private async Task TwoPeopleEditAnAppeal()
    {
        var path = $"/appeals/{(await api.List("/appeals"))[0].Text("id")}";
        await api.Post("/appeals/other/close").Ok();
        await tab["#appeals li"].First.GetByRole(AriaRole.Button, new() { Name = "Enlarge" }).ClickAsync();
        await tab.Field("Responses needed").FillAsync("1.2");
        await api.Put(path, new { radiusKm = 40 }).Ok();
        await tab.Press("See who can be reached", Dialog);
        await tab.Shows(Dialog, "“Distance in km” was the region’s, and is now 40");
        await tab.Confirm($"Notify {await PreviewAppeal()} donor");
        var appeal = await api.Get(path).Ok();
        Assert.Equal((1.2, 40), (appeal.Number("actions"), appeal.Number("radiusKm")));
        await RefusesAnOldVersion(path, new { actions = 1.1 }, new { radiusKm = 50 });

        // Its buttons go, and the focus must not land on another's.
        await tab.Press("Close: City Bank");
        await tab.Confirm("Close the appeal");
        await Expect(tab["#appeals-title"]).ToBeFocusedAsync();
    }

    private async Task ARunIsTiedToItsPreviewsDay()
    {
        await tab.Visit("Today");
        await tab.Press("Preview and run");
        await tab.Shows(Dialog, "days old, and is ignored. Enter today’s stock.");
        await api.SetDay(Today.AddDays(1));
        await tab.Press("Run today", Dialog);
        await tab.Shows(Dialog, "Nothing was run, because Tue 10 Mar is over");
        await tab.Shows($"{Dialog} h2", "Preview of Wed 11 Mar");
        Assert.Empty(await api.List("/match/runs"));
        await tab.IsAccessible();
        await tab.Confirm("Run today");
        Assert.Equal("2026-03-11", (await api.List("/match/runs")).Single().Text("date"));
    }

    private async Task ADonorsPageShowsAllThatHappened()
    {
        var id = (await api.List("/notifications?date=2026-03-11"))[0].Text("donorId");
        var path = $"/donors/{id}";
        await tab.Visit("Donors");
        await tab["#lookup input"].FillAsync(id);
        await tab.Press("Look up");
        await tab.Press("Pause");
        await tab.Field("Last day of the pause").FillAsync("2026-03-11");
        await api.Put(path, new { pausedUntil = "2026-09-30" }).Ok();
        await IsToldThenSaves("Save", "“Pause” was none, and is now until 30 Sep");
        await RefusesAnOldVersion(path, new { pausedUntil = (string)null }, new { pausedUntil = "2026-04-01" });

        await api.SetDay(Today.AddDays(2));
        await tab.Press("Look up");
        await tab.Shows("#donor .note", "The withdrawn notification of 11 Mar 2026");
        await tab.Shows("#donor", "11 Mar 2026 City Bank Withdrawn");

        await api.Put(
                "/bookings/b",
                new
                {
                    donorId = id,
                    status = "booked",
                    recipientId = "bank",
                    date = "2026-03-20",
                }
            )
            .Ok();
        await api.Put("/recipients/bank/availability", new[] { new { date = "2026-03-20", available = false } }).Ok();
        await tab.Press("Look up");
        await tab.Shows("table[aria-label='Their bookings']", "20 Mar 2026 City Bank");
        await tab.Shows(
            "table[aria-label='Their follow-ups']",
            "City Bank, 20 Mar 2026 It is cancelled Not marked as sent"
        );
        await tab.IsAccessible();

        await tab["#lookup input"].FillAsync("d0");
        await tab.Press("Look up");
        await tab.Shows("#donor h3", "d0");
        await tab.Press("Opt out");
        await tab.Confirm("Opt them out");
    }

    private async Task TodayNamesEachConcern()
    {
        await api.SetDay(Today.AddDays(3));
        await api.Put(
                "/appeals/short",
                new
                {
                    recipientId = "bank",
                    actions = 50,
                    maxNotifications = 1,
                }
            )
            .Ok();
        await tab.Visit("Today");
        await Expect(tab["#regions .concern"])
            .ToContainTextAsync([
                "has not sent 1 follow-up, and the oldest has waited 24 hours",
                "1 open appeal will not get",
                "O− was short when it was last entered, with 2.0 days",
            ]);
        await tab.IsAccessible();
    }

    private async Task TheAuditTrailNamesWhoDidWhat()
    {
        await tab.Visit("Access");
        await tab.Shows("#audit", "Asha at the desk Opted a donor out");
        await tab.Shows("#audit", "Asha at the desk Changed a donor’s pause Paused until: 2026-09-30 → 2026-03-11");
        await tab.Shows("#audit", "Asha at the desk Ran a day");
        await tab.IsAccessible();
    }

    private async Task AnImportPointsToItsOption()
    {
        await tab.Visit("Imports");
        await tab.Drop("donors", "id,lastDonatedOn\nd1,01/02/2026\n");
        await tab.Shows(Dialog, "Set “Dates such as 03/04/2026”");
        await Expect(tab.Field("Dates such as 03/04/2026")).ToBeVisibleAsync();
        await tab.IsAccessible();
    }

    /// <summary>Donors are plenty, so every policy fills the drive's few slots, and none can gain over another.</summary>
    private async Task TheFrontierCreditsNoDateThatRunsCannotUse(string url)
    {
        await api.Put(
                "/regions/harbour",
                new
                {
                    k = 7,
                    periodDays = 7,
                    visitDays = 7,
                }
            )
            .Ok();
        await api.Put(
                "/recipients/drive",
                new
                {
                    region = "harbour",
                    kind = "event",
                    latitude = 17,
                    longitude = 73,
                }
            )
            .Ok();
        var saturdays = Enumerable
            .Range(-3, 6)
            .Select(week => new
            {
                date = Today.AddDays(4 + (7 * week)),
                available = true,
                slots = 1,
            });
        await api.Put("/recipients/drive/availability", saturdays.ToList()).Ok();
        var donors = Enumerable
            .Range(0, 300)
            .Select(index => new
            {
                id = $"h{index}",
                latitude = 17,
                longitude = 73,
            });
        await api.Post("/donors/import?region=harbour", donors.ToList()).Ok();
        await api.Post("/regions/harbour/frontier").Ok();
        await Wait.Until(async () => (await api.Get("/regions/harbour/frontier").Ok()).Text("status") != "running");

        await tab.Page.GotoAsync($"{url}/?page=settings&region=harbour");
        await tab.Shows("#frontier", "expects 0.0% responses over random");
        Assert.All((await api.Get("/regions/harbour/frontier").Ok()).Items("points"), point =>
        {
            Assert.InRange(point.Number("weightVsRand"), 0.98, 1.02);
            Assert.InRange(point.Number("weight"), 1.5, 2.5);
        });
    }

    private async Task IsToldThenSaves(string action, string news)
    {
        await tab.Press(action, Dialog);
        await tab.Shows($"{Dialog} [role=alert]", news);
        await tab.Confirm(action);
    }

    /// <summary>The service itself refuses a change that comes between the console's last look and its save.</summary>
    private async Task RefusesAnOldVersion(string path, object rival, object own)
    {
        var version = (await api.Get(path)).Response.Headers.ETag;
        await api.Put(path, rival).Ok();
        api.Http.DefaultRequestHeaders.IfMatch.Add(version);
        var answer = await api.Put(path, own);
        api.Http.DefaultRequestHeaders.IfMatch.Clear();
        Assert.Equal("changed", answer.Json.Text("code"));
    }

    private async Task<int> PreviewAppeal()
    {
        await tab.Press("See who can be reached", Dialog);
        await tab.Shows(Dialog, "would be notified");
        return await DonorsOnTheButton();
    }

    private async Task<int> DonorsOnTheButton() =>
        int.Parse(
            (await tab[$"{Dialog} footer .primary"].InnerTextAsync()).Split(' ')[1],
            CultureInfo.InvariantCulture
        );
}
