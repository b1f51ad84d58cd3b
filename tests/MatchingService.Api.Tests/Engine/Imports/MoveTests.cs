using System.Net;

namespace MatchingService.Api.Tests.Engine.Imports;

public class MoveTests(ImportTest.OneService shared) : ImportTest(shared)
{
    [Theory]
    [InlineData("donors")]
    [InlineData("recipients")]
    public async Task A_row_changes_a_stored_records_region_only_with_move(string kind)
    {
        const string Delhi = "id,lat,lon\n1001,28.6,77.2\n1002,28.6,77.2";
        await Import(kind, "id,lat,lon\n1001,18.5,73.8", "region=pune&createRegions=true").Ok();

        await Import(kind, Delhi, "region=delhi&createRegions=true")
            .Refused(HttpStatusCode.UnprocessableEntity, "'1001'", "'pune'", "'delhi'", "move=true");
        var skipped = await Import(kind, Delhi, "region=delhi&createRegions=true&onError=skip").Ok();
        Assert.Equal(((1, 0, 1), 0), (Counts(skipped), skipped.Count("moved")));
        Assert.Equal(("pune", 18.5), await PlaceOf(kind));

        var moved = await Import(kind, Delhi, "region=delhi&move=true").Ok();
        Assert.Equal(((0, 2, 0), 1), (Counts(moved), moved.Count("moved")));
        Assert.Equal(("delhi", 28.6), await PlaceOf(kind));
    }

    [Fact]
    public async Task A_row_of_another_region_still_bars_a_donor_and_retires_no_recipient()
    {
        await Api.Put("/regions/delhi", "{}").Ok();
        await Api.AddDonor("1001");
        await Api.AddRecipient("1001");

        await Import("donors", "id,optedOut\n1001,yes", "region=delhi&onError=skip").Ok();
        await Import("recipients", "id,retired\n1001,yes", "region=delhi&onError=skip").Ok();

        Assert.Equal(["1001"], await OptedOut());
        Assert.Equal("default", (await PlaceOf("donors")).Region);
        Assert.False((bool)(await Api.Get("/recipients/1001").Ok())["retired"]);
    }

    [Fact]
    public async Task A_donor_whom_another_region_stores_during_the_import_is_not_taken()
    {
        await Api.Put("/regions/delhi", "{}").Ok();

        var report = await Service.BetweenChecksAndMerge(
            () => Import("donors", "id,lat,lon\n1001,28.6,77.2", "region=delhi&onError=skip").Ok(),
            () => Api.AddDonor("1001")
        );

        Assert.Equal([2], RowsOf(report, "errors", "'default'"));
        Assert.Equal(("default", 18.5), await PlaceOf("donors"));
    }

    private async Task<(string Region, double Latitude)> PlaceOf(string kind)
    {
        var record = await Api.Get($"/{kind}/1001").Ok();
        return (record.Text("region"), record.Number("latitude"));
    }
}
