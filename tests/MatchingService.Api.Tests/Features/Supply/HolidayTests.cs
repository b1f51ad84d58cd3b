using System.Net;

namespace MatchingService.Api.Tests.Features.Supply;

public class HolidayTests(SharedSandbox shared) : SupplyTest(shared)
{
    private string Path => $"/regions/{Region}/holidays";

    [Fact]
    public async Task A_put_replaces_the_list_and_a_file_adds_to_it()
    {
        await Api.Put(Path, """[{"date": "2026-01-01", "name": "Gone"}]""").Ok();
        await Api.Put(
                Path,
                """[{"date": "2026-05-01", "name": "B"}, {"date": "2026-05-01", "name": "A"}, {"date": "2026-06-01"}]"""
            )
            .Ok();

        await Import("holidays", "Holiday,Date,End\nFeast,2026-04-01,2026-04-02\nFair,2026-04-02,\n,2026-05-01,").Ok();
        await Import("holidays", "date,until\n2026-07-01,\n2026-08-02,2026-08-01")
            .Refused(HttpStatusCode.UnprocessableEntity, "before the first day");

        Assert.Equal(
            ["2026-04-01 Feast", "2026-04-02 Fair; Feast", "2026-05-01 A; B", "2026-06-01 "],
            await Holidays()
        );
    }

    [Fact]
    public async Task A_calendar_gives_its_past_and_repeating_holidays_and_no_observance()
    {
        string[] events =
        [
            "DTSTART;VALUE=DATE:20250825\nSUMMARY:Summer bank holiday",
            "DTSTART;VALUE=DATE:20251225\nDTEND;VALUE=DATE:20251227\nRRULE:FREQ=YEARLY;COUNT=2\nSUMMARY:Christmas",
            "DTSTART;VALUE=DATE:20260214\nSUMMARY:Valentine's Day\nDESCRIPTION:Observance",
            "DTSTART;VALUE=DATE:20260401\nSUMMARY:Jubilee\nSTATUS:CANCELLED",
            "DTSTART;TZID=Asia/Tokyo:20260505T000000\nDTEND;TZID=Asia/Tokyo:20260506T000000\nSUMMARY:Children's Day",
        ];
        var body = string.Concat(events.Select((lines, at) => $"BEGIN:VEVENT\nUID:{at}\n{lines}\nEND:VEVENT\n"));

        await Import("holidays", $"BEGIN:VCALENDAR\nVERSION:2.0\n{body}END:VCALENDAR\n").Ok();

        Assert.Equal(
            [
                "2025-08-25 Summer bank holiday",
                "2025-12-25 Christmas",
                "2025-12-26 Christmas",
                "2026-05-05 Children's Day",
                "2026-12-25 Christmas",
                "2026-12-26 Christmas",
            ],
            await Holidays()
        );
    }

    [Fact]
    public async Task A_holiday_closes_the_sites_that_keep_it_unless_the_date_says_otherwise_and_its_removal_reopens_them()
    {
        string[] sites = ["keeps", "opens", "ignores"];
        foreach (var (at, site) in sites.Index())
        {
            await Api.AddRecipient($"{Region}-{site}", km: 100 * at, Region);
            await Api.Put($"/recipients/{Region}-{site}", new { closedOnHolidays = site != "ignores" }).Ok();
            await Api.AddDonor($"{Region}-{site}", km: 100 * at, region: Region);
        }

        await Api.Put(
                $"/recipients/{Region}-opens/availability",
                new[] { new { date = Town.Date(0), available = true } }
            )
            .Ok();
        var holiday = new[] { new { date = Town.Date(0) } };

        await Api.Put(Path, holiday).Ok();
        var preview = await Api.Post($"/match/today?region={Region}&dryRun=true").Ok();
        await Api.Put(Path, "[]").Ok();
        var day = await Api.MatchToday($"region={Region}");
        await Api.Put(Path, holiday).Ok();

        Assert.Equal(2, preview.Items("runs")[0].Count("notified"));
        Assert.Equal(3, day.Notifications.Count);
        Assert.Equal(
            [$"{Region}-keeps"],
            await Service.Query<string>(
                $"SELECT recipient_id FROM notifications WHERE status = 'cancelled' AND donor_id LIKE '{Region}%'"
            )
        );
    }

    [Theory]
    [InlineData("openingHours", "Mo-Fr 09:00-17:00; PH off", true)]
    [InlineData("openingHours", "09:00-17:00; closed on public holidays", true)]
    [InlineData("weekly off", "Sundays and holidays", true)]
    [InlineData("Closed on holidays", "yes", true)]
    [InlineData("openingHours", "Mo-Fr 09:00-17:00; PH 10:00-12:00", false)]
    [InlineData("openingHours", "Mo-Fr 09:00-17:00; PH Mo off", false)]
    public async Task A_list_says_who_keeps_holidays_and_a_later_one_that_is_silent_changes_nothing(
        string header,
        string cell,
        bool closes
    )
    {
        await Api.Put(Path, new[] { new { date = Town.Date(0) } }).Ok();
        await Api.AddDonor(Region, region: Region);

        await Import("recipients", $"id,latitude,longitude,{header}\n{Region},18.5,{Town.Longitude},\"{cell}\"").Ok();
        await Import("recipients", $"id,openingHours\n{Region},Mo-Sa").Ok();

        Assert.Equal(closes, (bool)(await Api.Get($"/recipients/{Region}").Ok())["closedOnHolidays"]);
        Assert.Equal(!closes, (bool)(await Api.List($"/donors/{Region}/candidates")).Single()["available"]);
    }

    private async Task<IEnumerable<string>> Holidays() =>
        (await Api.List(Path)).Select(holiday => $"{holiday["date"]} {holiday["name"]}");
}
