using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MatchingService.EndToEnd.Tests.Browser;

/// <summary>An operator's work on an empty service. The test makes no API call of its own, and the donors are synthetic.</summary>
public sealed class OperatorTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Dialog = "dialog[open]";

    [Fact]
    public async Task An_operator_goes_from_an_empty_service_to_a_filled_drive_an_appeal_and_an_opt_out()
    {
        await using var tiles = await TileServer.Start();
        await using var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase()),
            ("Matching__MapTiles", $"{tiles.Url}/{{z}}/{{x}}/{{y}}.svg"),
            ("Matching__MapTilesCredit", "Tiles: <b>ours</b>"),
            ("Matching__Webhooks__AllowPrivate", "true")
        );
        await using var tab = await chromium.Open(service.Url);
        await tab.SignIn(ServiceProcess.AdminKey);

        await SetsUpTheRegion(tab);
        await ImportsSitesAndDonors(tab);
        await FillsADrive(tab);
        await RaisesAnAppeal(tab);
        await HelpsADonor(tab);
        await CancelsTheDrive(tab);
        await CannotUndoAColleague(tab, service.Url);
        await StartsAndStopsAnExperiment(tab);
        await ManagesAccess(tab, tiles.Url);
        Assert.Empty(tab.FaultsButFailedRequests);

        await tab.Visit("Map");
        await Expect(tab[".leaflet-tile-loaded"].First).ToBeAttachedAsync();
        await tab.Shows("#map", "Tiles: <b>ours</b>");
        Assert.All(tab.FaultsButFailedRequests, fault => Assert.StartsWith($"Asked for {tiles.Url}/", fault));
    }

    private static async Task SetsUpTheRegion(Tab tab)
    {
        await tab.Shows("#setup", "Seven steps");
        await tab.IsAccessible();
        await tab.Press("Set the region");
        await tab.Field("Time zone").SelectOptionAsync("Asia/Kolkata");
        await tab.Field("Dates on offer").FillAsync("7");
        await tab.Field("Days between notifications").FillAsync("0");
        await tab.Press("Save", Dialog);
        await tab.Shows(Dialog, "“Days between notifications” must be from 1");
        await tab.Field("Days between notifications").FillAsync("3");
        await tab.Confirm("Save");
        await tab.Shows("#setup", "Asia/Kolkata");
    }

    private static async Task ImportsSitesAndDonors(Tab tab)
    {
        await tab.Drop(
            "sites",
            "\"Licence, state: no\",Name,Lat,Lon\nbank,City Bank,18.52,73.86\nlost,Lost Bank,91,73.86\n"
        );
        await tab.Shows(Dialog, "No column is read as “Id”");
        await Expect(tab.Field("Read “Lat” as")).ToHaveValueAsync("latitude");
        await tab.Field("Read “Licence, state: no” as").SelectOptionAsync("id");
        await tab.Shows(Dialog, "3 Lat '91' is outside the range");
        await tab.IsAccessible();
        await tab.Confirm("Import 1 row and skip 1");
        await tab.Shows("#setup li:nth-child(4)", "Done");

        var donors = Enumerable.Range(0, 900).Select(index => $"d{index},18.53,73.86,O-,41\n");
        await tab.Drop("donors", $"id,lat,lon,Blood Group,Age\n{string.Concat(donors)}");
        await tab.Confirm("Import 900 rows");
    }

    private static async Task FillsADrive(Tab tab)
    {
        await tab.Visit("Need");
        await tab.Press("Enter stock");
        await tab.Field("O−").FillAsync("2");
        await tab.Confirm("Save stock");
        await tab.Press("Enter stock");
        await tab.Field("A+").FillAsync("9");
        await tab.Confirm("Save stock");
        await Expect(tab["#stock .figure"]).ToHaveTextAsync(["2.0", "–", "–", "9.0", "–", "–", "–", "–"]);

        await tab.Press("Add a drive");
        await tab.Field("Site").SelectOptionAsync(new SelectOptionValue { Label = "A new place…" });
        await tab.Field("Name").FillAsync("Stadium");
        await tab.Field("Latitude").FillAsync("18.535");
        await tab.Field("Longitude").FillAsync("73.86");
        await PickDate(tab, "Date", daysAhead: 1);
        await tab.Field("Slots").FillAsync("1");
        await tab.Press("See how full it will get", Dialog);
        await tab.Confirm("Add the drive");
        await tab.Shows("#calendar .date", "0.0 of 1");

        await tab.Visit("Today");
        await tab.Press("Preview the day");
        await tab.Shows(Dialog, "of 900 donors would be notified");
        var previewed = (await tab[$"{Dialog} strong"].First.InnerTextAsync()).Split(' ')[0];
        await tab.Confirm("Run today");
        await tab.Shows("#regions", $"{previewed} notified");
        await tab.Shows("#regions", "O− is lowest, with 2.0 days");
        await Expect(tab["#setup"]).ToBeHiddenAsync();

        // The plan spreads the drive over the runs that can invite to it.
        await tab.Press("Go to the next day", "#mode");
        await tab.Press("Preview and run");
        await tab.Confirm("Run today");
        await Expect(tab["#regions .badge.good"]).ToBeVisibleAsync();
        await tab.Visit("Need");
        await tab.Shows("#calendar .date", "of 1 Full");
    }

    private static async Task RaisesAnAppeal(Tab tab)
    {
        await tab.Press("Raise an appeal");
        await tab.Field("Site").SelectOptionAsync("bank");
        await tab.Field("O−").CheckAsync();
        await tab.Field("Responses needed").FillAsync("500");
        await tab.Press("See who can be reached", Dialog);
        await tab.Shows(Dialog, "too few donors can be asked");
        await tab.Field("Responses needed").FillAsync("1");
        await tab.Press("See who can be reached", Dialog);
        await tab.Shows(Dialog, "of the 1 needed");
        await tab.IsAccessible();
        var previewed = (await tab[$"{Dialog} strong"].InnerTextAsync()).Split(' ')[0];
        await tab.Confirm($"Notify {previewed} donors");
        await Expect(tab["#appeals li"]).ToContainTextAsync([$"of the 1 needed, from {previewed} notifications"]);
    }

    private static async Task HelpsADonor(Tab tab)
    {
        await tab.Visit("Donors");
        await LookUp(tab, "nobody");
        await tab.Shows("#lookup", "No donor has the id “nobody”");
        await LookUp(tab, "d7");
        await tab.Press("Pause");
        var year = (await PickDate(tab, "Last day of the pause", daysAhead: 400)).Year;
        await tab.Confirm("Save");
        await Expect(tab["#donor .badge.warn"]).ToHaveTextAsync(new Regex($"^Paused until .* {year}$"));
        await tab.Press("Opt out");
        await tab.Confirm("Opt them out");
        await tab.Shows("#donor .note", "Opted out.");
        await tab.IsAccessible();

        var export = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Press("Export"));
        var donor = JsonNode.Parse(await File.ReadAllTextAsync(await export.PathAsync()))["donor"];
        Assert.Equal((false, "O-", 41), ((bool)donor["optedIn"], donor.Text("bloodType"), donor.Number("age")));

        await tab.Press("Erase");
        await tab.Field("Type the donor’s id to confirm").FillAsync("d8");
        await tab.Press("Erase for good", Dialog);
        await tab.Shows(Dialog, "nothing was erased");
        await tab.Field("Type the donor’s id to confirm").FillAsync("d7");
        await tab.Confirm("Erase for good");
        await tab.Shows("#lookup", "No donor has the id “d7”");
    }

    // The earliest date that the field offers is the region's today.
    private static async Task<DateOnly> PickDate(Tab tab, string label, int daysAhead)
    {
        var date = DateOnly.ParseExact(await tab.Field(label).GetAttributeAsync("min"), "O").AddDays(daysAhead);
        await tab.Field(label).FillAsync($"{date:O}");
        return date;
    }

    private static async Task LookUp(Tab tab, string id)
    {
        await tab.Page.GetByLabel("Donor id").FillAsync(id);
        await tab.Page.Keyboard.PressAsync("Enter");
    }

    private static async Task CancelsTheDrive(Tab tab)
    {
        await tab.Visit("Need");
        await tab.Press("Stadium", "#calendar");
        await tab.Press("Cancel this date", Dialog);
        await tab.Confirm("Cancel the date");
        await Expect(tab["#calendar .date.good"]).ToHaveCountAsync(0);
    }

    private async Task CannotUndoAColleague(Tab tab, string url)
    {
        await tab.Visit("Settings");
        await tab.Press("Edit: Who may give");
        await tab.Field("Least age").FillAsync("17");
        await tab.Press("Add a rule", Dialog);
        await tab.Field("Days to wait").FillAsync("90");

        await using (var colleague = await chromium.Open($"{url}/?page=settings"))
        {
            await colleague.SignIn(ServiceProcess.AdminKey);
            await colleague.Press("Edit: Who may give");
            await colleague.Field("Greatest age").FillAsync("65");
            await colleague.Confirm("Save");
        }

        await tab.Press("Save", Dialog);
        await tab.Shows(Dialog, "“Greatest age” was No limit, and is now 65");
        await tab.Confirm("Save");
        await tab.Shows("#rules", "Least age 17 Greatest age 65");
        await tab.Shows("#rules", "Whole blood, everybody 90 days");
        await tab.Shows("#rules", "Asia/Kolkata");
    }

    private static async Task StartsAndStopsAnExperiment(Tab tab)
    {
        await tab.Press("Start an experiment");
        await tab.Field("Name").FillAsync("spring");
        await tab.Confirm("Start the experiment");
        await tab.Press("Stop spring");
        await tab.Confirm("Stop the experiment");
        await tab.Shows("#experiment", "stopped");

        await tab.Press("Change learning");
        await tab.Field("Days between trainings").FillAsync("10");
        await tab.Confirm("Save");
        await tab.Shows("#learning", "every 10 days");
    }

    private static async Task ManagesAccess(Tab tab, string listener)
    {
        await tab.Visit("Access");
        await tab.Press("Make a key");
        await tab.Field("Who or what it is for").FillAsync("Front desk");
        await tab.Confirm("Make the key");
        await Expect(tab[".secret"]).Not.ToHaveValueAsync("");
        await tab.Confirm("Done");
        await tab.Press("Revoke: Front desk");
        await tab.Confirm("Revoke the key");
        await tab.Shows("#keys", "Front desk viewer All regions No expiry Revoked");
        await tab.Shows("#audit", "Greatest age: none → 65");

        await tab.Press("Add a webhook");
        await tab.Field("Name").FillAsync("pager");
        await tab.Field("Address").FillAsync($"{listener}/hook");
        await tab.Field("A run fails").CheckAsync();
        await tab.Confirm("Save");
        await Expect(tab[".secret"]).ToHaveValueAsync(new Regex("^whsec_"));
        await tab.Confirm("Done");
        await tab.Press("Deliveries: pager");
        await tab.Shows(Dialog, "Nothing has been sent yet");
        await tab.Confirm("Done");
        await tab.Press("Remove: pager");
        await tab.Confirm("Remove the webhook");
        await tab.Shows("#webhooks", "No webhooks yet");
    }
}
