using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MatchingService.EndToEnd.Tests.Browser;

/// <summary>The slips that an operator can make with dates, sites and files. The donors are synthetic.</summary>
public sealed class CalendarAndImportTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Dialog = "dialog[open]",
        DriveDate = "2026-03-17";

    [Fact]
    public async Task Each_slip_is_asked_about_or_refused_and_a_move_tells_as_many_donors_as_it_said()
    {
        await using var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase())
        );
        var api = service.Api;
        await api.SetDay(new(2026, 3, 2));
        await api.Put("/recipients/bank", """{"name": "City Bank", "latitude": 18.52, "longitude": 73.86}""").Ok();
        var donors = Enumerable.Range(0, 1_400).Select(index => $"d{index},18.53,73.86\n");
        await api.Post("/donors/import", Encoding.UTF8.GetBytes($"id,lat,lon\n{string.Concat(donors)}")).Ok();
        await using var tab = await chromium.Open($"{service.Url}/?page=need");
        await tab.SignIn(ServiceProcess.AdminKey);

        await AddsADrive(tab, api);
        await AsksBeforeReplacingSlots(tab);
        await CannotUndoAColleague(tab, api);
        await InvitesDonors(api);
        await tab.Visit("Imports");
        await DecidesWhatAListLeavesUnclear(tab, api);
        await ImportsEachKindOfFile(tab, api);
        await MovesTheDriveAtRisk(tab, api);
        await CancelsOnlyADrive(tab, api);
        await EditsASite(tab, api);
        Assert.Empty(tab.FaultsButFailedRequests);
    }

    private static async Task AddsADrive(Tab tab, ApiClient api)
    {
        await tab.Press("Add a drive");
        await tab.Field("Site").SelectOptionAsync(new SelectOptionValue { Label = "A new place…" });
        await tab.Field("Name").FillAsync("Stadium");
        await tab.Field("Latitude").FillAsync("73.86");
        await tab.Field("Longitude").FillAsync("18.535");
        await tab.Field("Slots").FillAsync("20");
        await tab.Field("Date").FillAsync("2036-03-17");
        await tab.Press("See how full", Dialog);
        await Expect(tab[$"{Dialog} input:invalid"]).ToHaveAttributeAsync("name", "date");

        await tab.Field("Date").FillAsync(DriveDate);
        await tab.Press("See how full", Dialog);
        await tab.Shows(Dialog, "look swapped");
        await tab.Press("Swap them", Dialog);
        await tab.Press("See how full", Dialog);
        await tab.Shows(Dialog, "It will not fill");
        await tab[Dialog].GetByLabel("Raise “Dates on offer” from 1 to 7").CheckAsync();
        await tab.IsAccessible();
        await tab.Confirm("Add the drive");

        await tab.Shows("#calendar .date", "0.0 of 20");
        Assert.Equal(7, (await api.Get("/regions/default").Ok()).Count("visitDays"));
        Assert.Equal([18.52, 18.535], (await api.List("/recipients")).Select(site => site.Number("latitude")));
    }

    private static async Task AsksBeforeReplacingSlots(Tab tab)
    {
        await tab.Press("Add a drive");
        await tab.Field("Site").SelectOptionAsync(new SelectOptionValue { Label = "Stadium" });
        await tab.Field("Date").FillAsync(DriveDate);
        await tab.Field("Slots").FillAsync("500");
        await tab.Press("See how full", Dialog);
        await tab.Shows(Dialog, "already, with 20 slots");
        await tab.Confirm("Replace its slots");
        await tab.Shows("#calendar .date", "0.0 of 500");
    }

    private static async Task CannotUndoAColleague(Tab tab, ApiClient api)
    {
        var dates = $"/recipients/{(await api.List("/recipients"))[1].Text("id")}/availability";
        await tab.Press("Stadium", "#calendar");
        await api.Put(dates, new[] { new { date = DriveDate, slots = 30 } }).Ok();
        await tab.Press("Save slots", Dialog);
        await tab.Shows(Dialog, "was open with 500 slots, and is now open with 30 slots");
        await tab.Confirm("Save slots");
    }

    // The answer lists one invitation, so that one alone may have gone out.
    private static async Task InvitesDonors(ApiClient api)
    {
        await api.Put("/regions/default", new { noticeDays = 10 }).Ok();
        await api.Put("/recipients/bank", new { closed = true }).Ok();
        await api.Post("/match/today?wait=600&limit=1").Ok();
    }

    private static async Task DecidesWhatAListLeavesUnclear(Tab tab, ApiClient api)
    {
        await tab.Drop(
            "donors",
            """
            id,lat,lon,Status,Active,Remarks
            gold,18.5,73.8,Gold,yes,
            plain,18.5,73.8,active,yes,"was deferred, in 2019"
            gone,18.5,73.8,withdrawn,yes,
            left,18.5,73.8,Left,yes,
            resting,18.5,73.8,active,no,
            """
        );
        await tab.Shows(Dialog, "“Active” may change what a row means");
        await tab.Field("Read “Active” as").SelectOptionAsync("isEligible");
        await tab.Field("“Gold” in “Status”").SelectOptionAsync("Changes nothing");
        await tab.Field("“Left” in “Status”").SelectOptionAsync("Opted out");
        await tab.Field("Read “Remarks” as").SelectOptionAsync("Not imported");
        await tab.Field("Read “Status” as").SelectOptionAsync("Not imported");
        await tab.Shows(Dialog, "Without “Status” and “Remarks”, donors who have opted out");
        await tab.Field("Import without what “Remarks” says").CheckAsync();
        await tab.Press("Import 5 rows", Dialog);
        await Expect(tab.Field("Import without what “Status” says")).ToBeFocusedAsync();
        await tab.IsAccessible();

        await tab.Field("Read “Status” as").SelectOptionAsync("status");
        await tab.Shows(Dialog, "Without “Remarks”, donors");
        await tab.Field("Import without what “Remarks” says").CheckAsync();
        await tab.Confirm("Import 5 rows");

        string[] ids = ["gold", "plain", "gone", "left", "resting"];
        var stored = await Task.WhenAll(ids.Select(id => api.Get($"/donors/{id}").Ok()));
        Assert.Equal([true, true, false, false, true], stored.Select(donor => (bool)donor["optedIn"]));
        Assert.Equal([null, null, null, null, "9999-12-31"], stored.Select(donor => donor.Text("deferredUntil")));
    }

    private static async Task ImportsEachKindOfFile(Tab tab, ApiClient api)
    {
        (string Kind, string File, string List)[] files =
        [
            ("bookings", $"Booking Ref,Donor No,Centre,Date\nb1,gold,Stadium,{DriveDate}", "/bookings"),
            ("flows", "date,bloodType,issued\n2026-03-01,O-,12", "/flows"),
            ("holidays", "date,name\n2026-05-01,May Day", "/regions/default/holidays"),
        ];
        foreach (var (kind, file, list) in files)
        {
            await tab.Drop(kind, file);
            await tab.Confirm("Import 1 row");
            Assert.Single((await api.Get(list).Ok()).Items());
        }

        await tab.Drop("donations", "Donor No,Date,Outcome\nplain,2026-02-20,Bagged\nplain,2026-02-25,no show");
        await tab.Field("“Bagged” in “Outcome”").SelectOptionAsync("Gave blood");
        await tab.Confirm("Import 1 row");
        Assert.Equal("2026-02-20", (await api.Get("/donors/plain").Ok()).Text("lastDonatedOn"));
    }

    private static async Task MovesTheDriveAtRisk(Tab tab, ApiClient api)
    {
        await tab.Visit("Today");
        await tab["#regions"].GetByText("See the calendar").ClickAsync();
        await tab.Shows("#calendar .date", "Will not fill 1 booked");
        await tab.Press("Stadium", "#calendar");
        await tab.Press("Move this date", Dialog);
        await tab.Field("New date").FillAsync("2026-03-19");
        await tab.Press("See who will be told", Dialog);
        await tab.Shows(Dialog, "2 donors will be told");

        // More invitations go out while the operator reads.
        await api.Post("/notifications/claim", new { limit = 5 }).Ok();
        await tab.Press("Move the date and tell 2 donors", Dialog);
        await tab.Shows(Dialog, "Nothing was saved");
        await tab.IsAccessible();
        await tab.Confirm("Move the date and tell 6 donors");

        await Expect(tab["#calendar .date"]).ToContainTextAsync(["Moved", "0.0 of 500"]);
        Assert.Equal(Enumerable.Repeat("moved", 6), await Waiting(api));
    }

    private static async Task CancelsOnlyADrive(Tab tab, ApiClient api)
    {
        await tab.Press("Cancel a date");
        await tab.Field("Site").SelectOptionAsync(new SelectOptionValue { Label = "Stadium" });
        await tab.Field("Date").FillAsync("2026-03-20");
        await tab.Press("See who will be told", Dialog);
        await tab.Shows(Dialog, "Stadium has no drive on Fri 20 Mar");
        await tab.Field("Date").FillAsync("2026-03-19");
        await tab.Press("See who will be told", Dialog);
        await tab.Confirm("Cancel the date and tell 6 donors");
        Assert.Equal(Enumerable.Repeat("cancelled", 6), await Waiting(api));
    }

    private static async Task EditsASite(Tab tab, ApiClient api)
    {
        await tab.Press("Edit a site");
        await tab.Field("Site").SelectOptionAsync("bank");
        await tab.Press("Edit the site", Dialog);
        await tab.Field("Priority").FillAsync("2");
        await tab.Field("Address").FillAsync("1 High Street");
        await tab.Field("Opening hours").FillAsync("9 to 5");
        await tab.Field("Latitude").FillAsync("18.55");
        await tab.Field("State").SelectOptionAsync("Removed");
        await tab.Press("Save", Dialog);
        await tab.Shows(Dialog, "It moves by 3.3 km");
        await tab.IsAccessible();
        await tab.Confirm("Confirm the change");

        var bank = await api.Get("/recipients/bank").Ok();
        Assert.Equal(
            (2, "1 High Street", "9 to 5", 18.55, true),
            (
                bank.Number("priority"),
                bank.Text("address"),
                bank.Text("hours"),
                bank.Number("latitude"),
                (bool)bank["retired"]
            )
        );
    }

    private static async Task<IEnumerable<string>> Waiting(ApiClient api) =>
        (await api.List("/follow-ups"))
            .Where(item => item.Text("status") == "chosen")
            .Select(item => item.Text("kind"));
}
