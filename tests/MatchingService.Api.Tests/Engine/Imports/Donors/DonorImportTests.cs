using System.Net;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Engine.Imports;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Engine.Imports.Donors;

public class DonorImportTests(ImportTest.OneService shared) : ImportTest(shared)
{
    private const string Body = """
        "latitude": 18.52, "longitude": 73.856, "bloodType": "A-", "optedIn": true, "firstDay": "2026-03-04", "lastDonatedOn": "2025-12-24",
        "pausedUntil": "2026-03-13", "age": 34, "city": "Pune", "friendCount": 1200, "hubViews30d": 3, "activeDays30d": 12,
        "joinedOn": "2020-01-31", "attributes": {"visits": 2.5}
        """;

    private const string Csv = """
        Donor ID;Lat;Lng;Blood Group;Opted In;First Day;Last Donation;Paused Until;Age (years);Town;Friends;Hub Views;Active Days;Joined;ATTRIBUTES.VISITS;Name
        007;18,52;73,856;A neg;Yes;4 Mar 2026;24.12.2025;13/03/2026;34;Pune;1.200;3;12;2020-01-31;2,5;not stored
        """;

    [Theory]
    [InlineData(Csv)]
    [InlineData($$"""[{"id": "007", {{Body}} }]""")]
    public async Task An_import_stores_what_a_put_would(string file)
    {
        var put = await Api.Put("/donors/007", $"{{{Body}}}").Ok();
        await Api.Delete("/donors/007").Ok();
        await Service.Execute("DELETE FROM erased_donors");

        Assert.Equal((1, 0, 0), Counts(await Import("donors", file).Ok()));
        Assert.Equal(put.ToJsonString(), (await Api.Get("/donors/007").Ok()).ToJsonString());
    }

    [Fact]
    public async Task A_donor_gets_the_same_place_in_the_cycle_as_by_put()
    {
        await Api.AddDonor("a", firstDay: null);
        var byPut = await Service.Query<DateOnly>("SELECT cycle_start FROM donors");
        await Service.Execute("DELETE FROM donors; DELETE FROM erased_donors");

        await Import("donors", "id lat lon\na 18.5 73.8").Ok();

        Assert.Equal(byPut, await Service.Query<DateOnly>("SELECT cycle_start FROM donors"));
    }

    [Fact]
    public async Task A_later_list_changes_what_it_gives_and_loses_nothing()
    {
        await Import("donors", Csv).Ok();
        var expected = await Api.Get("/donors/007").Ok();
        (expected["age"], expected["attributes"]) = (35, JsonNode.Parse("""{"visits": 2.5, "gifts": 4}"""));

        var report = await Import(
                "donors",
                "id,age,city,firstDay,lastDonatedOn,pausedUntil,Gifts\n007,35,,,2024-01-01,2024-01-01,4",
                "map=attributes.gifts:Gifts"
            )
            .Ok();

        Assert.Equal((0, 1, 0), Counts(report));
        Assert.True(JsonNode.DeepEquals(expected, await Api.Get("/donors/007").Ok()));
    }

    [Fact]
    public async Task A_list_that_changes_nothing_writes_nothing()
    {
        await Import("donors", Csv).Ok();
        var version = await Service.Query<string>("SELECT xmin::text FROM donors");

        Assert.Equal((0, 1, 0), Counts(await Import("donors", Csv).Ok()));
        Assert.Equal(version, await Service.Query<string>("SELECT xmin::text FROM donors"));
    }

    [Fact]
    public async Task Bad_rows_stop_the_import_unless_they_are_to_be_skipped()
    {
        const string File = "id,lat,lon,age,Notes\na,18.5,73.8,30\nb,91,73.8,old\nc,#N/A,#N/A\n,18.5,73.8\n";

        var refusal = await Import("donors", File);
        var rehearsal = await Import("donors", File, "onError=skip&dryRun=true").Ok();
        Assert.Empty(await Api.List("/donors"));
        var report = await Import("donors", File, "onError=Skip").Ok();

        Assert.Equal(HttpStatusCode.UnprocessableEntity, refusal.Status);
        Assert.Equal([(0, 0, 3), (1, 0, 3), (1, 0, 3)], new[] { refusal.Json, rehearsal, report }.Select(Counts));
        Assert.Equal(
            [(3, "lat"), (3, "age"), (4, "lat"), (5, "id")],
            refusal.Json.Items("errors").Select(error => (error.Count("row"), error.Text("column")))
        );
        Assert.Equal("Notes", (string)Assert.Single(report.Items("ignoredColumns")));
        Assert.Equal("a", Assert.Single(await Api.List("/donors")).Text("id"));
    }

    [Fact]
    public async Task A_file_that_breaks_at_its_end_stores_nothing()
    {
        var rows = string.Concat(Enumerable.Range(0, 5000).Select(id => $"d{id},18.5,73.8\n"));

        await Import("donors", $"id,lat,lon\n{rows}\"cut", "onError=skip")
            .Refused(HttpStatusCode.UnprocessableEntity, "Row 5002");
        Assert.Empty(await Api.List("/donors"));
    }

    [Fact]
    public async Task Errors_are_all_counted_and_a_thousand_listed()
    {
        var report = await Import(
                "donors",
                "id,age\n" + string.Concat(Enumerable.Range(0, 1500).Select(id => $"d{id},30\n")),
                "onError=skip"
            )
            .Ok();

        Assert.Equal((1500, 1500), (report.Count("rejected"), report.Count("errorCount")));
        Assert.Equal(1000, RowsOf(report, "errors", "needs a latitude").Length);
    }

    [Fact]
    public async Task Duplicate_ids_are_reported()
    {
        var report = await Import("donors", "id,lat,lon\na,18.5,73.8\na,18.50,73.8\na,18.6,73.8", "onError=skip").Ok();

        Assert.Equal((1, 0, 1), Counts(report));
        Assert.Equal([3], RowsOf(report, "warnings", "duplicate of row 2"));
        Assert.Equal([4], RowsOf(report, "errors", "duplicate of row 2"));
        Assert.Equal(18.5, (await Api.Get("/donors/a").Ok()).Number("latitude"));
    }

    [Fact]
    public async Task Regions_are_checked_kept_and_created_only_on_request()
    {
        const string File = "id,lat,lon,region\na,18.5,73.8,west\nb,18.5,73.8,\nc,91,0,unused";
        using var pipeline = new ApiClient(Service.Url, await Service.NewKey(Role.Pipeline));

        await Import("donors", File).Refused(HttpStatusCode.UnprocessableEntity, "no region 'west'");
        await Import("donors", File, "region=east").Refused(HttpStatusCode.BadRequest, "east");
        await pipeline.Post("/donors/import?createRegions=true", "[]").Refused(HttpStatusCode.Forbidden, "admin");
        await Import("donors", File, "createRegions=true&onError=skip&dryRun=true").Ok();
        Assert.Single(await Api.List("/regions"));

        await Import("donors", File, "createRegions=true&onError=skip&region=east").Ok();
        await Import("donors", "id,lat,lon\na,18.6,73.8\nd,18.6,73.8").Ok();
        Assert.Equal(["default", "east", "west"], (await Api.List("/regions")).Select(region => region.Text("id")));
        Assert.Equal(["west", "east", "default"], (await Api.List("/donors")).Select(donor => donor.Text("region")));
    }

    [Fact]
    public async Task The_file_is_the_body_under_any_content_type_or_a_form_upload()
    {
        static ByteArrayContent File(string type = null) =>
            new("id,lat,lon\na+b&c=d,18.5,73.8"u8.ToArray())
            {
                Headers = { ContentType = type is null ? null : MediaTypeHeaderValue.Parse(type) },
            };

        await Api.Post(
                "/donors/import",
                new MultipartFormDataContent { { File(), "file", "d.csv" }, { new StringContent("true"), "dryRun" } }
            )
            .Refused(HttpStatusCode.UnprocessableEntity, "query string");
        await Api.Post("/donors/import", File("multipart/form-data; boundary=x"))
            .Refused(HttpStatusCode.UnprocessableEntity, "boundary");
        await Api.Post("/donors/import").Refused(HttpStatusCode.UnprocessableEntity, "empty");
        Assert.Equal(
            (1, 0, 0),
            Counts(
                await Api.Post("/donors/import", new MultipartFormDataContent { { File(), "upload", "d.csv" } }).Ok()
            )
        );
        Assert.Equal(
            (0, 1, 0),
            Counts(await Api.Post("/donors/import", File("application/x-www-form-urlencoded")).Ok())
        );
        Assert.Equal((0, 1, 0), Counts(await Api.Post("/donors/import", File("application/json")).Ok()));
    }

    [Theory]
    [InlineData("onError=ignore", HttpStatusCode.BadRequest, "reject, skip")]
    [InlineData("dry_run=true", HttpStatusCode.BadRequest, "dry_run")]
    [InlineData("map=id", HttpStatusCode.BadRequest, "map")]
    [InlineData("map=shoe:id", HttpStatusCode.UnprocessableEntity, "'shoe'")]
    [InlineData("encoding=klingon", HttpStatusCode.UnprocessableEntity, "'klingon'")]
    public Task A_bad_option_is_named(string query, HttpStatusCode status, string cause) =>
        Import("donors", "id,lat,lon\na,18.5,73.8", query).Refused(status, cause);

    // Few rows to write are looked up one by one, and many are joined.
    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 0)]
    [InlineData(0, 2)]
    [InlineData(3, 2)]
    [InlineData(60, 0)]
    [InlineData(0, 70)]
    [InlineData(60, 70)]
    [InlineData(100, 70)]
    public async Task A_full_list_writes_only_its_new_and_changed_donors(int changed, int added)
    {
        const int Stored = 100;
        static string List(int count, int older) =>
            "id,lat,lon,age\n"
            + string.Concat(Enumerable.Range(0, count).Select(id => $"d{id:000},18.5,73.8,{(id < older ? 31 : 30)}\n"));
        await Import("donors", List(Stored, older: 0)).Ok();
        var first = (await Service.Query<string>("SELECT xmin::text FROM donors"))[0];

        var report = await Import("donors", List(Stored + added, changed)).Ok();

        Assert.Equal((added, Stored, 0), Counts(report));
        Assert.Equal(
            Enumerable
                .Range(0, changed)
                .Select(id => $"d{id:000} 31")
                .Concat(Enumerable.Range(Stored, added).Select(id => $"d{id:000} 30")),
            await Service.Query<string>(
                $"SELECT id || ' ' || age FROM donors WHERE xmin::text <> '{first}' ORDER BY id"
            )
        );
    }

    [Fact]
    public async Task Simultaneous_imports_create_each_donor_once()
    {
        var file = "id,lat,lon\n" + string.Concat(Enumerable.Range(0, 500).Select(id => $"d{id},18.5,73.8\n"));

        var reports = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Import("donors", file).Ok()));

        Assert.Equal([0, 0, 0, 500], reports.Select(report => report.Count("created")).Order());
    }
}
