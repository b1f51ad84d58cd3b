namespace MatchingService.Api.Tests.Jobs;

[StartsEarly]
public class OutageTests
{
    // With Hangfire's own back-off, twelve failures take a worker over eight minutes, and the wait below gives up.
    [Fact]
    public async Task Workers_that_fail_again_and_again_keep_trying_and_take_the_run_that_is_due()
    {
        await using var service = await TestService.Sandbox(
            ("Matching:Workers", "2"),
            ("Serilog:MinimumLevel:Override:Hangfire", "Fatal")
        );
        await service.Api.AddRecipient("r");
        await service.Api.AddDonor("d");
        await service.Execute(
            """
            CREATE SEQUENCE fetches;
            CREATE FUNCTION fail_fetch() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                IF nextval('fetches') <= 24 THEN RAISE 'down' USING ERRCODE = 'cannot_connect_now'; END IF;
                RETURN NULL;
            END $$;
            CREATE TRIGGER outage BEFORE UPDATE ON jobqueue EXECUTE FUNCTION fail_fetch()
            """
        );

        await service.Api.Post("/match/today?wait=0").Ok();

        await Wait.Until(async () => await service.Api.List("/notifications") is [_]);
        Assert.True((await service.Query<long>("SELECT last_value FROM fetches"))[0] > 24);
    }
}
