using System.Net;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Imports.Recipients;

public class RecipientImportTests(ImportTest.OneService shared) : ImportTest(shared)
{
    [Fact]
    public async Task The_India_directory_imports_as_it_is()
    {
        const string Path = "/recipients/import?map=id:Sr No,name:Blood Bank Name";
        var file = await File.ReadAllBytesAsync(SharedFiles.Require("data/india-blood-banks.csv"));

        await Api.Post(Path, file).Refused(HttpStatusCode.UnprocessableEntity, "82 rows");
        Assert.Empty(await Api.List("/recipients"));
        var report = await Api.Post(Path + "&onError=skip", file).Ok();

        Assert.Equal((2741, 0, 82), Counts(report));
        Assert.Equal("windows-1252", report.Text("encoding"));
        Assert.Equal(82, report.Items("errors").Count);
        Assert.All(report.Items("errors"), error =>
            Assert.True(
                error.Count("row") > 1 && error.Text("column") == "Latitude" && error.Text("message").Contains("#N/A")
            )
        );
        Assert.Equal(11, RowsOf(report, "warnings", "equals the latitude").Length);
        var banks = await Api.List("/recipients");
        Assert.Equal(2741, banks.Count);
        Assert.Superset(
            new HashSet<string> { "305", "320", "342" },
            banks.Where(bank => (bool)bank["closed"]).Select(bank => bank.Text("id")).ToHashSet()
        );
        Assert.Equal("G.B. Pant Hospital Blood bank", (await Api.Get("/recipients/1").Ok()).Text("name"));
    }

    [Theory]
    [InlineData(
        "id,name,lat,lon,kind,blood groups,priority,attributes.beds\nr,\"St. Mary's, East\",18.5,73.8,Event,\"O neg, Bombay\",2,40"
    )]
    [InlineData(
        """
            {"type":"FeatureCollection","features":[{"type":"Feature","id":"r","geometry":{"type":"Point","coordinates":[73.8,18.5]},
              "properties":{"name":"St. Mary's, East","kind":"event","bloodTypes":["O-","Oh"],"priority":2,"attributes":{"beds":40}}}]}
            """
    )]
    public async Task An_import_stores_what_a_put_would(string file)
    {
        await Import("recipients", file).Ok();
        var imported = await Api.Get("/recipients/r").Ok();

        var put = await Api.Put(
                "/recipients/r",
                new
                {
                    latitude = 18.5,
                    longitude = 73.8,
                    name = "St. Mary's, East",
                    kind = "event",
                    bloodTypes = new[] { "O-", "Oh" },
                    priority = 2,
                    attributes = new { beds = 40 },
                }
            )
            .Ok();
        Assert.Equal(put.ToJsonString(), imported.ToJsonString());
    }

    [Fact]
    public async Task A_later_list_keeps_a_recipient_retired_and_can_open_it_to_any_group()
    {
        await Api.AddRecipient("r", kind: "event", bloodTypes: ["O-"]);
        await Api.Delete("/recipients/r").Ok();

        var report = await Import("recipients", "id,bloodTypes\nr,").Ok();

        var stored = await Api.Get("/recipients/r").Ok();
        Assert.Equal(
            (true, "event", 0),
            ((bool)stored["retired"], stored.Text("kind"), stored.Items("bloodTypes").Count)
        );
        Assert.Equal([2], RowsOf(report, "warnings", "retired"));
    }

    [Theory]
    [InlineData("a,0,0\nb,48.1,11.6", "Atlantic", 2)]
    [InlineData("a,48.1,48.1", "equals", 2)]
    [InlineData("a,52.5,13.4\nb,48.1,11.6\nc,9.9,53.6", "swapped", 4)]
    [InlineData("a,73.8,18.5", "swapped", 2)]
    [InlineData("a,106.8,-6.2", "swapped", 2)]
    public async Task Suspect_coordinates_get_a_warning(string rows, string cause, int row)
    {
        var report = await Import("recipients", $"id,lat,lon\n{rows}", "onError=skip").Ok();

        Assert.Equal([row], RowsOf(report, "warnings"));
        Assert.Equal([row], RowsOf(report, "warnings", cause));
    }

    [Fact]
    public async Task Swapped_columns_show_against_what_is_stored()
    {
        Assert.Empty(
            (await Import("recipients", "id,lat,lon\nr,52.5,13.4\ns,-23.5,-46.6\nt,37.7,-122.4").Ok()).Items("warnings")
        );

        Assert.Equal(
            [2, 3],
            RowsOf(await Import("donors", "id,lat,lon\na,13.4,52.5\nb,13.3,52.4").Ok(), "warnings", "swapped")
        );
    }

    [Fact]
    public async Task The_samples_in_the_description_import()
    {
        var paths = (await Api.Get("/swagger/v1/swagger.json").Ok())["paths"];
        foreach (var what in new[] { "recipients", "donors", "availability", "stock" })
        {
            var bodies = paths[$"/{what}/import"]["post"]["requestBody"]["content"];

            Assert.Equal("binary", bodies["multipart/form-data"]["schema"]["properties"]["file"].Text("format"));
            Assert.Equal((2, 0, 0), Counts(await Import(what, bodies["text/csv"].Text("example")).Ok()));
        }
    }

    [Fact]
    public async Task A_realization_joins_its_forecast()
    {
        await Api.AddRecipient("r");
        const string Forecasts =
            "Recipient,Date,Probability\nr,03/04/2026,90%\nr,04/04/2026,\nnobody,03/04/2026,0.5\nr,05/04/2026,1.5";

        await Import("availability", Forecasts).Refused(HttpStatusCode.UnprocessableEntity, "dateOrder");
        var first = await Import("availability", Forecasts, "dateOrder=dmy&onError=skip").Ok();
        var second = await Import("availability", "recipientId,date,open\nr,2026-04-03,no\nr,2026-04-06,open").Ok();

        Assert.Equal([(1, 0, 2), (1, 1, 0)], new[] { first, second }.Select(Counts));
        Assert.Equal([4], RowsOf(first, "errors", "no recipient 'nobody'"));
        Assert.Equal(
            [("2026-04-03", 0.9, false), ("2026-04-06", null, true)],
            (await Api.List("/recipients/r/availability")).Select(day =>
                (day.Text("date"), (double?)day["probability"], (bool?)day["available"])
            )
        );
    }
}
