using System.Text.Json.Nodes;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>One case of <see cref="RealBenchmark"/>: a service of its own, and the days that it has played.</summary>
internal sealed class RealCase(string name, ServiceProcess service, CpuClock clock, bool hasStock) : IAsyncDisposable
{
    public string Name => name;

    public ApiClient Api => service.Api;

    public double PeakMebibytes => service.PeakMebibytes;

    public List<Day> Days { get; } = [];

    /// <param name="settings">The region's fields beside the real settings, or null for no settings at all.</param>
    public static async Task<RealCase> Start(string name, int donors, object settings)
    {
        var database = await TestPostgres.NewDatabase();
        var service = await ServiceProcess.Serve(["--sandbox"], ("ConnectionStrings__Matching", database));
        await service.Api.SetDay(ReferenceLoad.Start);
        await RealSettings.Load(service.Api, donors);
        if (settings is not null)
        {
            await RealSettings.Apply(service.Api, donors);
            await service.Api.Put("/regions/default", settings).Ok();
        }

        return new RealCase(name, service, await CpuClock.Of(service, database), hasStock: settings is not null);
    }

    public async Task Play()
    {
        await Api.SetDay(ReferenceLoad.Start.AddDays(Days.Count));
        await (hasStock ? RealSettings.ReportStock(Api) : Task.CompletedTask);
        JsonNode run = null;
        var cost = await clock.Time(async () =>
            run = (await Api.Post("/match/today?wait=600&limit=1").Ok()).Items("runs").Single()
        );
        var plan = run["plan"] ?? throw new InvalidOperationException(run.ToJsonString());
        var day = new Day(cost.Seconds, cost.Service, run.Count("notified"), plan);
        Days.Add(day);
        Console.Error.WriteLine(
            $"day {Days.Count} {name}: {day.Notified} in {day.Seconds:F2} s, {day.CpuSeconds:F2} of CPU "
                + $"{run["stageSeconds"].ToJsonString()}; {plan["status"]} on {plan["donors"]} donors, "
                + $"{plan.Number("worstViolation"):F3} short of Gamma, {plan.Number("objective"):F0} of {plan.Number("bound"):F0}"
        );
    }

    public ValueTask DisposeAsync() => service.DisposeAsync();

    /// <param name="CpuSeconds">The service's, without PostgreSQL's.</param>
    internal sealed record Day(double Seconds, double CpuSeconds, int Notified, JsonNode Plan);
}
