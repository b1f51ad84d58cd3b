namespace MatchingService.EndToEnd.Tests.Faults;

public class ImportFaultTests
{
    [Fact]
    public async Task A_process_that_dies_in_an_import_stores_none_of_it_and_loses_no_opt_out_that_it_answered()
    {
        var database = await TestPostgres.NewDatabase();
        await using var deployment = new Deployment(database);
        var victim = await deployment.Start("api");
        await deployment.Start();
        await victim.Api.Post("/donors/import", "id,lat,lon\nold,18.5,73.8"u8.ToArray()).Ok();

        await using (var gate = await MergeGate.Close(database))
        {
            var import = victim.Api.Post("/donors/import", "id,lat,lon\nold,18.6,73.8\nnew,18.5,73.8"u8.ToArray());
            await gate.Reached();
            await victim.Api.Post("/donors/old/opt-out").Ok();
            await victim.Kill();
            await Assert.ThrowsAsync<HttpRequestException>(() => import);
        }

        await Wait.Until(async () => await TestPostgres.Query<long>(database, "SELECT id FROM pending_opt_outs") is []);
        Assert.Equal(
            ["old 18.5 t"],
            await TestPostgres.Query<string>(database, "SELECT concat_ws(' ', id, latitude, opted_out) FROM donors")
        );
    }
}
