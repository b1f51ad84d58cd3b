using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MatchingService.Api.Tests.Features.Supply;

public class OutlookTests(SharedSandbox shared) : SupplyTest(shared)
{
    [Fact]
    public async Task A_region_without_data_gets_nulls_and_is_told_why()
    {
        var outlook = await Outlook();

        Assert.Equal(8 * 28, outlook.Items().Count);
        Assert.All(outlook.Items(), item => Assert.Null(item["issued"] ?? item["collected"] ?? item["units"]));
        Assert.Contains("not enough data", (string)outlook.Items("warnings")[0]);
        await Api.Get($"/metrics/supply?region={Region}&days=0").Refused(HttpStatusCode.BadRequest, "days");
    }

    [Fact]
    public async Task Earlier_stock_is_worked_back_as_far_as_the_flows_go()
    {
        await Import("flows", Daily(9, "bloodType,issued,collected,expired", "O-,10,8,1")).Ok();
        await PutStock("""[{"bloodType": "O-", "units": 30}]""").Ok();

        var past = (await Outlook()).Items("past");

        Assert.Equal(Enumerable.Range(0, 9).Select(day => 57.0 - (3 * day)), past.Select(day => day.Number("units")));
    }

    [Fact]
    public async Task Days_and_units_follow_from_each_other_by_the_issues()
    {
        await Import("flows", Daily(28, "bloodType,product,issued", "O-,,10", "A,,20", "O-,platelets,2")).Ok();

        var stock = await PutStock(
                """
                [{"bloodType": "O-", "units": 30}, {"bloodType": "A", "days": 6}, {"bloodType": "B+", "units": 5},
                 {"bloodType": "O-", "product": "platelets", "units": 24}, {"bloodType": "all", "units": 179}]
                """
            )
            .Ok();

        Assert.Equal(
            ["O- whole 3 30 2 days", "B+ whole  5 1 ", "A whole 6 120 1 units", "O- platelets 12 24 0.5 days"],
            stock
                .Items()
                .Select(level =>
                    $"{level["bloodType"]} {level["product"]} {(double?)level["days"]:0.#} {(double?)level["units"]:0.#} {level.Number("value"):0.#} {level["derived"]}"
                )
        );
    }

    [Theory]
    [InlineData("""{"bloodType": "O-", "units": -1}""", "units must be from 0")]
    [InlineData("""{"bloodType": "O-"}""", "unless units are given")]
    [InlineData("""{"bloodType": "C", "days": 1}""", "must be a blood group")]
    [InlineData("""{"bloodType": "A pos", "product": "whole", "days": 1}""", "given twice")]
    public async Task Bad_stock_is_named_and_nothing_is_stored(string entry, string cause)
    {
        await PutStock($$"""[{"bloodType": "A+", "days": 2}, {{entry}}]""").Refused(HttpStatusCode.BadRequest, cause);

        Assert.Empty(await Api.List($"/regions/{Region}/stock"));
    }

    [Fact]
    public async Task Stock_is_carried_forward_from_its_report_and_stale_stock_gives_null()
    {
        await Import("flows", Daily(28, "bloodType,issued,collected", "O-,10,6", "A+,10,6")).Ok();
        await Import("stock", $"date,bloodType,units\n{Town.Date(-3)},O-,100\n{Town.Date(-8)},A+,100").Ok();

        var outlook = await Outlook();

        var units = Of(outlook, "O-", "units");
        Assert.Equal([88, 84, 0], [units[0], units[1], units[27]]);
        Assert.All(Of(outlook, "A+", "units"), figure => Assert.Null(figure));
        var brief = outlook.Items("groups")[0];
        Assert.Equal(
            (8.8, 0, Town.Date(8)),
            (brief.Number("days"), brief.Number("leastDays"), brief.Text("underTargetOn"))
        );
    }

    [Fact]
    public async Task Only_the_bookings_beyond_the_usual_ones_add_to_the_collections()
    {
        int[] days =
        [
            .. Enumerable.Range(-14, 14).Append(2).SelectMany(day => Enumerable.Repeat(day, 6)),
            .. Enumerable.Repeat(1, 16),
        ];
        await Api.Put($"/regions/{Region}", new { showRate = 1 }).Ok();
        await Api.AddRecipient(Region, region: Region);
        await Import(
                "donors",
                string.Join(
                    '\n',
                    days.Select((_, at) => $"{Region}-{at},18,73,O-").Prepend("id,latitude,longitude,bloodType")
                )
            )
            .Ok();
        await Import("flows", Daily(28, "bloodType,collected", "O-,10")).Ok();

        var bookings = days.Select(
            (day, at) =>
                new
                {
                    id = $"{Region}-{at}",
                    donorId = $"{Region}-{at}",
                    recipientId = Region,
                    date = Town.Date(day),
                    status = day < 0 ? "donated" : "booked",
                    bookedOn = Town.Date(day - 3),
                }
        );
        await Api.Post("/bookings/import", bookings).Ok();

        Assert.Equal([20, 10, 10], Of(await Outlook(), "O-", "collected")[1..4]);
    }

    [Fact]
    public async Task Known_donations_stand_in_for_collections_once_each_and_outlast_erasure()
    {
        var donors = Enumerable
            .Range(0, 42)
            .Select(donor => (Id: $"{Region}-{donor}", Date: Town.Date(-1 - (donor / 2))))
            .ToList();
        await Import(
                "donors",
                string.Join(
                    '\n',
                    donors.Select(donor => $"{donor.Id},18,73,O-").Prepend("id,latitude,longitude,bloodType")
                )
            )
            .Ok();
        var log = string.Join(
            '\n',
            donors.Select(donor => $"{donor.Id},{donor.Date},@").Prepend("donorId,date,product")
        );
        await Import("flows", Daily(14, "bloodType,issued", "O-,3")).Ok();

        await Api.Post("/feedback/import?action=donation", Encoding.UTF8.GetBytes(log.Replace("@", ""))).Ok();
        await Api.Post("/feedback/import?action=donation", Encoding.UTF8.GetBytes(log.Replace("@", "whole"))).Ok();
        await Api.Delete($"/donors/{donors[0].Id}").Ok();

        Assert.All(Of(await Outlook(), "O-", "collected"), collected => Assert.Equal(2, collected));
    }

    [Fact]
    public async Task Gauges_say_when_a_group_is_heading_under_its_target_and_follow_a_new_report()
    {
        await Import("flows", Daily(28, "bloodType,issued,collected", "O-,10,8")).Ok();

        await PutStock("""[{"bloodType": "O-", "units": 70}]""").Ok();
        var falling = await Gauges();
        await PutStock("""[{"bloodType": "O-", "units": 200}]""").Ok();

        Assert.Equal(["days 7", "least_days 1.6", "under_target_in_days 6"], falling);
        Assert.Equal(["days 20", "least_days 14.6"], await Gauges());
        var summary = (await Api.List("/metrics/regions")).Find(line => line.Text("region") == Region);
        Assert.Equal(20, summary["lowestStock"].Number("days"), 0.01);

        async Task<List<string>> Gauges() =>
            [
                .. Regex
                    .Matches(
                        (await Api.Get("/metrics")).Text,
                        $$"""matching_supply_(\w+){blood_type="O-",product="whole",region="{{Region}}"} (\S+)"""
                    )
                    .Select(line =>
                        $"{line.Groups[1]} {double.Parse(line.Groups[2].Value, CultureInfo.InvariantCulture):0.##}"
                    )
                    .Order(),
            ];
    }

    private static List<double?> Of(JsonNode outlook, string group, string figure) =>
        [
            .. outlook
                .Items()
                .Where(item => item.Text("bloodType") == group)
                .Select(item => (double?)item[figure]?["expected"]),
        ];
}
