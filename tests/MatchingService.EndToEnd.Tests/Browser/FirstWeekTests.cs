using static Microsoft.Playwright.Assertions;

namespace MatchingService.EndToEnd.Tests.Browser;

/// <summary>A new service's first days, with synthetic donors. Only the clock and the sender's claim go past the console.</summary>
public sealed class FirstWeekTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Dialog = "dialog[open]";
    private const int Donors = 600;

    private static readonly DateOnly Start = new(2026, 3, 2);

    [Fact]
    public async Task An_operator_goes_from_an_empty_service_to_a_moved_drive_an_outlook_and_an_impact_report()
    {
        await using var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase())
        );
        await service.Api.SetDay(Start);
        await using var tab = await chromium.Open(service.Url);
        await tab.SignIn(ServiceProcess.AdminKey);

        await Decides(tab);
        await MovesADrive(tab, service.Api);
        await ReadsTheOutlook(tab);
        await ReadsTheImpact(tab, service.Api);

        Assert.Empty(tab.FaultsButFailedRequests);
    }

    private static async Task Decides(Tab tab)
    {
        await tab.Press("Set the region");
        await tab.Field("Dates on offer").FillAsync("7");
        await tab.Confirm("Save");
        await tab.Press("Enter the rules");
        await tab.Press("Add a rule", Dialog);
        await tab.Field("Days to wait").FillAsync("84");
        await tab.Confirm("Save");
        await tab.Press("Set hours and holdout");
        await tab.Field("Send until").FillAsync("23:00");
        await tab.Field("Donors held out, in %").FillAsync("30");
        await tab.Field("Cost of one message").FillAsync("0.05");
        await tab.Confirm("Save");
        await tab.Shows("#setup", "from 00:00 until 23:00. 30% of the donors get none");

        await tab.Drop("sites", "id,name,lat,lon\nbank,City Bank,18.52,73.86\nclinic,Clinic,18.55,73.86\n");
        await tab.Confirm("Import 2 rows");
        await Import(tab, "donors", "id,lat,lon,Blood Group", Donors, at => $"d{at},18.53,73.86,O-");
        await tab.Press("Work out the costs");
        await tab.Shows("#setup", "Least share of 1 Costs");
        await tab.IsAccessible();
        await tab.Press("Choose the target");
        await tab.Confirm("Save");
        await tab.Shows("#setup", "The setting is now “Least share of 1”");
    }

    private static async Task MovesADrive(Tab tab, ApiClient api)
    {
        await tab.Visit("Need");
        await tab.Press("Add a drive");
        await tab.Field("Site")
            .SelectOptionAsync(new Microsoft.Playwright.SelectOptionValue { Label = "A new place…" });
        await tab.Field("Name").FillAsync("Stadium");
        await tab.Field("Latitude").FillAsync("18.531");
        await tab.Field("Longitude").FillAsync("73.86");
        await tab.Field("Date").FillAsync($"{Start.AddDays(3):O}");
        await tab.Field("Slots").FillAsync("2");
        await tab.Press("See how full it will get", Dialog);
        await tab.Confirm("Add the drive");
        await tab.Visit("Today");
        await tab.Press("Preview the day");
        await tab.Confirm("Run today");
        await Expect(tab["#setup"]).ToBeHiddenAsync();
        var told = (await api.Post("/notifications/claim", new { limit = Donors }).Ok())
            .Items()
            .Count(item => item.Text("recipientName") == "Stadium");

        await tab.Visit("Need");
        await tab.Press("Stadium", "#calendar");
        await tab.Press("Move this date", Dialog);
        await tab.Field("New date").FillAsync($"{Start.AddDays(4):O}");
        await tab.Press("See who will be told", Dialog);
        await tab.Confirm($"Move the date and tell {told} donors");
        Assert.Equal(told, (await api.List("/follow-ups")).Count(item => item.Text("kind") == "moved"));
    }

    private static async Task ReadsTheOutlook(Tab tab)
    {
        await tab.Visit("Supply");
        await tab.Shows("#outlook", "There is not enough data yet");
        await tab.Visit("Imports");
        await Import(tab, "flows", "date,bloodType,issued,collected", 28, at => $"{Start.AddDays(-1 - at):O},O-,10,8");
        await Import(tab, "stock", "bloodType,units", 1, _ => "O-,70");
        await Import(tab, "holidays", "date,name", 1, _ => $"{Start.AddDays(20):O},Spring Day");

        await tab.Visit("Supply");
        await tab.Shows("#outlook", "O− Under its target on Sun 8 Mar 7.0 days today");
        await Expect(tab["#outlook .legend li"]).ToHaveTextAsync(["Past", "Expected", "Target", "Holiday"]);
        await Expect(tab["#outlook tbody tr"].First).ToHaveTextAsync("Mon 2 Feb126");
        await tab.Press("See what that would save");
        await tab.Shows(Dialog, "The run of Tue 3 Mar would ask");
        await tab.IsAccessible();
        await tab.Confirm("Save");
        await tab.Shows("#volume", "Only as many donors are asked");
    }

    private static async Task ReadsTheImpact(Tab tab, ApiClient api)
    {
        await tab.Visit("Impact");
        await tab.Shows("#impact", "No verdict");

        // One in two of the invited gives, and one in ten of the held out.
        var gave = (await api.List("/donors"))
            .Where((donor, at) => at % ((bool)donor["heldOut"] ? 10 : 2) == 0)
            .ToList();
        await api.SetDay(Start.AddDays(1));
        await tab.Visit("Imports");
        await Import(tab, "donations", "donorId,occurredAt", gave.Count, at => $"{gave[at].Text("id")},{Start:O}");

        await tab.Visit("Impact");
        var report = await api.Get("/metrics/impact").Ok();
        var extra = report["extraDonations"];
        await tab.Shows(
            "#impact .headline",
            $"{report.Count("messages")} invitations caused about {extra.Number("estimate"):F0} donations "
                + $"(between {extra.Number("low"):F0} and {extra.Number("high"):F0}), "
                + $"at a cost of {report.Number("costPerExtraDonation"):F2} each, and 0 of the invited donors opted out."
        );
        await tab.IsAccessible();
    }

    private static async Task Import(Tab tab, string kind, string header, int rows, Func<int, string> row)
    {
        await tab.Drop(kind, string.Join('\n', Enumerable.Range(0, rows).Select(row).Prepend(header)));
        await tab.Confirm($"Import {rows} row");
    }
}
