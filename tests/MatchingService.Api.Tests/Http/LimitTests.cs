using System.Net;
using MatchingService.Engine;
using MatchingService.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Api.Tests.Http;

public class LimitTests
{
    [Fact]
    public async Task Heavy_requests_wait_for_room_while_the_run_an_opt_out_and_an_ack_go_on()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.AddRecipient("r");
        await api.AddDonors(2);
        var release = new TaskCompletionSource();
        var full = service
            .Services.GetRequiredService<HeavyWork>()
            .RunAsync(WorkKind.Request, long.MaxValue, _ => release.Task, default);
        var padding = new string(' ', 300_000);

        Task<Answer>[] waiting =
        [
            api.Post("/match/today?dryRun=true"),
            api.Post("/donors/import", "id,lat,lon\na,18.5,73.85"u8.ToArray()),
            api.Post("/models/starter/activate"),
            api.Get("/metrics/need"),
            api.Get("/donors?limit=10000"),
            api.Put("/regions/default/holidays", $"[{padding}]"),
        ];
        var sent = (await api.Post("/match/today").Ok())["notifications"].Items()[0].Text("id");
        await api.Post("/donors/d001/opt-out").Ok();
        await api.Post("/notifications/ack", $$"""[{"id":"{{sent}}","status":"sent"}{{padding}}]""").Ok();

        Assert.DoesNotContain(waiting, call => call.IsCompleted);
        release.SetResult();
        await Task.WhenAll([full, .. waiting.Select(call => call.Ok())]);
    }

    [Fact]
    public async Task A_full_disk_is_named_by_requests_runs_and_readiness_until_there_is_room()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.AddRecipient("r");
        await api.AddDonor("a");
        await service.Execute(
            """
            CREATE FUNCTION no_room() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
            CREATE EVENT TRIGGER no_room ON ddl_command_start EXECUTE FUNCTION no_room()
            """
        );
        const string Cause = "The database's disk is full.";

        await api.Post("/donors/import", "id,lat,lon\nb,18.5,73.85"u8.ToArray())
            .Refused(HttpStatusCode.ServiceUnavailable, Cause);
        await api.Get("/health/ready").Refused(HttpStatusCode.ServiceUnavailable, Cause);
        await Wait.Until(async () =>
            (await api.Post("/match/today?wait=0").Ok()).Items("runs")[0].Text("error") == Cause
        );

        await service.Execute("DROP EVENT TRIGGER no_room; UPDATE runs SET heartbeat_at = now() - interval '1 minute'");
        await api.Get("/health/ready").Ok();
        Assert.Null((await api.MatchToday()).Run.Text("error"));
    }

    [Fact]
    public void A_full_temporary_folder_is_told_from_other_faults_of_files()
    {
        Assert.Contains("TMPDIR", ResourceFaults.CauseOf(new AggregateException(new IOException("ENOSPC", 28))));
        Assert.Null(ResourceFaults.CauseOf(new IOException("EPIPE", 32)));
    }

    [Fact]
    public async Task More_runs_than_a_request_queues_itself_are_each_run_once()
    {
        await using var service = await TestService.Sandbox();
        await service.Execute(
            """
            INSERT INTO regions SELECT (jsonb_populate_record(r, jsonb_build_object('id', 'g' || n))).*
            FROM regions r, generate_series(1, 10) n
            """
        );

        var runs = (await service.Api.MatchToday()).Runs;

        Assert.Equal(Enumerable.Repeat(1, 11), runs.Select(run => run.Count("attempts")));
        Assert.Equal(
            [1L],
            await service.Query<long>("SELECT count(*) FROM job WHERE invocationdata::text LIKE '%FanOutJob%'")
        );
    }
}
