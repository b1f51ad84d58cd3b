using System.Net;
using MatchingService.Api.Tests.Access;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Engine.Imports.Donors;

/// <summary>Ids that no donor has: the erased, and those whose bar came before they did.</summary>
public class AbsentDonorTests(ImportTest.OneService shared) : ImportTest(shared)
{
    private const string List = "id,lat,lon\n1001,18.5,73.8\nother,18.5,73.8";

    [Theory]
    [InlineData("")]
    [InlineData("ids=exact")]
    public async Task No_import_brings_an_erased_donor_back_and_a_PUT_does(string query)
    {
        await Import("donors", List).Ok();
        await Api.Delete("/donors/1001").Ok();

        var report = await Import("donors", List, query).Ok();
        Assert.Equal(((0, 1, 0), 1), (Counts(report), report.Count("erased")));
        Assert.Equal([2], RowsOf(report, "warnings", "was erased"));
        Assert.Equal(["other"], await DonorIds());

        await Api.AddDonor("1001");
        Assert.Equal((0, 2, 0), Counts(await Import("donors", List, query).Ok()));
    }

    [Fact]
    public async Task A_donor_who_is_erased_during_an_import_stays_erased()
    {
        await Import("donors", List).Ok();

        var report = await Service.BetweenChecksAndMerge(
            () => Import("donors", List).Ok(),
            () => Api.Delete("/donors/1001").Ok()
        );

        Assert.Equal(1, report.Count("erased"));
        Assert.Equal(["other"], await DonorIds());
    }

    [Theory]
    [InlineData("1001")]
    [InlineData("001001")]
    public async Task An_opt_out_that_comes_before_its_donor_holds(string written)
    {
        Assert.Equal(HttpStatusCode.Accepted, (await Api.Post($"/donors/{written}/opt-out")).Status);
        Assert.Equal(HttpStatusCode.Accepted, (await Api.Post($"/donors/{written}/opt-out")).Status);

        Assert.Equal((2, 0, 0), Counts(await Import("donors", List).Ok()));
        Assert.Equal(["1001"], await OptedOut());
    }

    [Fact]
    public async Task An_opt_out_of_a_respelt_id_reaches_the_stored_donor()
    {
        await Import("donors", List).Ok();

        var held = await Api.Post("/donors/1001.0/opt-out").Ok();

        Assert.Equal("""["1001"]""", held["lookAlikes"].ToJsonString());
        Assert.Equal(["1001"], await OptedOut());
    }

    [Fact]
    public async Task An_opt_out_waits_for_a_donor_who_is_just_being_stored()
    {
        await using var db = Service.NewContext();
        await using var storing = await db.Database.BeginTransactionAsync();
        db.Add(
            new Donor
            {
                Id = "1001",
                RegionId = Region.DefaultId,
                CycleStart = TestService.Start,
            }
        );
        await db.SaveChangesAsync();

        var optOut = Api.Post("/donors/1001/opt-out");
        await Service.UntilOneWaitsFor(AdvisoryLock.HeldBars);
        await storing.CommitAsync();

        Assert.Equal(HttpStatusCode.OK, (await optOut).Status);
        Assert.Equal(["1001"], await OptedOut());
    }

    [Fact]
    public async Task A_region_loads_barred_the_donors_whose_bars_any_key_held()
    {
        await Api.Put("/regions/pune", "{}").Ok();
        await Api.Put("/regions/delhi", "{}").Ok();
        using var pune = await Service.ClientFor("pipeline", "pune");
        using var both = await Service.ClientFor("pipeline", "pune", "delhi");
        await Import("donors", "id,optedOut\nlisted,yes\nput,yes", "onError=skip").Ok();
        await both.Post("/donors/wider/opt-out").Ok();
        await pune.Post("/donors/own/opt-out").Ok();

        await pune.Call("POST /donors/import?region=pune", "id,lat,lon\nlisted,1,2\nwider,1,2\nown,1,2\nfree,1,2").Ok();
        await pune.AddDonor("put", region: "pune");

        Assert.Equal(["listed", "own", "put", "wider"], await OptedOut());
    }
}
